"""Lays out paragraphs, tables, plots and sketches as blocks, and flows them over pages."""
