"""Takes a chart's name, its file, a formula or a table; gives a chart file."""
