"""Inserting the unit conversions that a typed formula needs, and asking where it is ambiguous."""
