"""Yi and Lee's probabilistic chunker, with IG back-off smoothing."""
