"""Exercise sheets: word problems that face a chart, and their answer key."""
