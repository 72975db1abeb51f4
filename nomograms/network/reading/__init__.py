"""Reads a design file, for a line or with a survey, into the scheme that is to be sized."""
