"""Takes a supplier's list as it comes; gives its schedules, and says how it was read."""
