"""Joined charts, for relations that no one form suits: a panel for each stage of the working."""
