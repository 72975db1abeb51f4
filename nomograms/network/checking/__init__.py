"""Checks a sized scheme or line against limits on pressure and speed, and advises its builder."""
