"""Reads a supplier's pipe list in whatever layout it has, and reports how it was read."""
