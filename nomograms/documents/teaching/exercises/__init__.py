"""Exercise sheets: word problems printed opposite a chart, and their answer key."""
