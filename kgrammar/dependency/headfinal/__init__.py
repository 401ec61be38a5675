"""Lee and Lee, "Korean Dependency Parsing Using Online Learning"."""
