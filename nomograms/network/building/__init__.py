"""Takes a sized scheme; gives the works at its points, what its taps give, and what to buy."""
