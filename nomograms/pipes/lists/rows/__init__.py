"""Reads the rows of a pipe list's table as pipes, and checks them."""
