"""Painters, one for each kind of step: they write its instructions, draw it and export it."""
