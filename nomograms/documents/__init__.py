"""Takes settings, charts and lines; gives publications: pages that can be saved."""
