"""One class for each kind of step in reading a chart, to word it, draw it and export it."""
