"""Paper: scenes, text, pages and renderers. Internal: the public API is `nomograms`."""
