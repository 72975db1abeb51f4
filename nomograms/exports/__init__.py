"""A chart in formats other than a picture of its page."""
