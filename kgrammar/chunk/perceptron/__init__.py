"""A chunker that learns with the structured averaged perceptron."""
