"""Decides which columns of a pipe list's table to read, and in which units."""
