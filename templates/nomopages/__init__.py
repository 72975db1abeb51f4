"""Takes nomograms and words; gives scenes, and then PDF, SVG, PNG or HTML.

It knows nothing of water. Internal: the public API is `nomograms`.
"""
