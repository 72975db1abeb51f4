"""Printable alignment charts from formulas."""
