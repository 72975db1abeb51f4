"""Takes a formula and a rectangle; gives the lines of an alignment chart, in millimetres.

It knows nothing of water, words or files. Internal: the public API is `nomograms`.
"""
