"""Build and measure a checkpoint."""
