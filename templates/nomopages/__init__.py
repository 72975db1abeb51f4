"""Draws nomograms and text on pages, and writes the pages as PDF, SVG, PNG or HTML.

The package knows nothing of what a chart is about. It is internal: the public API is `nomograms`.
"""
