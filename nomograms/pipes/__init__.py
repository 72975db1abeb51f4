"""Takes a schedule's name or a supplier's list; gives schedules of pipes."""
