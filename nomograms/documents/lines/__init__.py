"""Takes a sized line; gives its worksheet, profile and JSON."""
