"""Upgrades stored files of format 1 to the current format, keeping their meaning."""
