"""Takes equations and ranges, or measurements; gives a relation to solve and to sample."""
