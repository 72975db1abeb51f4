"""Takes a design file, of a line or with a survey; gives the scheme that is to be sized."""
