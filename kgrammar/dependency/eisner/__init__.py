"""Eisner's parser: projective trees whose arcs point either way, for any language."""
