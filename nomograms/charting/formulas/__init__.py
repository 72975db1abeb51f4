"""Reads a chart file's formulas, constants and bounds, and settles what they mean in its units."""
