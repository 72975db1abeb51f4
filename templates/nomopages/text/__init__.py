"""Takes phrases and formulas; gives translated, measured and shaped lines of text."""
