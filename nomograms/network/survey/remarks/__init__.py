"""Finds points' kinds and branches' starts in a survey's remarks and point names."""
