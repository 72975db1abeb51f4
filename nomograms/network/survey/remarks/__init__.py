"""Reads from a survey's remarks and point names where tanks, taps and branches are."""
