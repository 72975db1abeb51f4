"""Takes a step of a nomogram; gives its lines, its words and its data. A module for each kind."""
