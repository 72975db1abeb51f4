"""Takes a design file; gives its line with pipes sized, pressures worked out and faults found."""
