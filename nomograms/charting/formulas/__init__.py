"""Takes a chart file and the options; gives its formulas, constants and bounds, in its units."""
