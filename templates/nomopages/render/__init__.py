"""One small renderer for each file format."""
