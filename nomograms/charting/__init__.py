"""Takes a chart file, formula or table, and an edition; gives a fitted chart or an answer."""
