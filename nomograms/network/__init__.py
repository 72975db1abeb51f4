"""Designs and checks water-supply lines and schemes, and lists their works and materials."""
