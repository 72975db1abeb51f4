"""Working out what a typed formula means in its units, and which guesses need a question."""
