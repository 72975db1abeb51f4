"""Takes a stored file of any format; gives its keys in the current format, meaning the same."""
