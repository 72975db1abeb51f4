"""Takes a table of measurements; gives a fitted formula, its outline and its wrong rows."""
