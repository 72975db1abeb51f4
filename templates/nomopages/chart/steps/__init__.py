"""Painters, which word, draw and export the steps of a nomogram: one module for each kind."""
