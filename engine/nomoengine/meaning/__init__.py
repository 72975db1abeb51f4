"""Takes formulas as typed, and their units; gives what they mean, and each guess that it made."""
