"""Cases of a chart (known values with their answers): read from a user, made up, or printed."""
