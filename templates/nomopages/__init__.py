"""Paper: nomograms and words in; scenes, and then PDF, SVG, PNG or HTML, out.

It knows nothing of water. Internal: the public API is `nomograms`.
"""
