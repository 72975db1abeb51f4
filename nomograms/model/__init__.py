"""From a chart file and an edition to a relation and the look of its scales."""
