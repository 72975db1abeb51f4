"""The mathematics of alignment charts: a formula and a rectangle in, lines in millimetres out.

It knows nothing of water, words or files. Internal: the public API is `nomograms`.
"""
