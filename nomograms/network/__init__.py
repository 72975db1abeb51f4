"""Takes a line file, a survey or a model; gives its design, works, checks and bill."""
