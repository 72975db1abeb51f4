"""Checks a sized scheme or line against the rules, and advises its builder."""
