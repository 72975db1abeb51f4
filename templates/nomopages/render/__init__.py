"""Writes pages as the bytes of a file, with one module for each format."""
