"""Takes pages; gives the bytes of a file. Each format is a module."""
