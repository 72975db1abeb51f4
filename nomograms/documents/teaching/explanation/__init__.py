"""The lesson that explains how one chart was made, with that chart's own numbers."""
