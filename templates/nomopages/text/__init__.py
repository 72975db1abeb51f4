"""Translates, measures, shapes and breaks text, and typesets formulas."""
