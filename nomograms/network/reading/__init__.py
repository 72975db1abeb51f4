"""Reads design files and surveys into a `Scheme`, whose pipes are yet to be chosen."""
