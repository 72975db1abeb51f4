"""Working out a gravity or pumped line at a desk."""
