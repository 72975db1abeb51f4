"""The mathematics of alignment charts. Internal: the public API is `nomograms`."""
