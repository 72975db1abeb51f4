"""Reads a survey, from a spreadsheet or a GPX track, into a tree of points in SI units."""
