"""Takes a spreadsheet or a GPX track; gives its points, as a tree, in SI."""
