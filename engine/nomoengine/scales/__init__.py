"""Takes where values fall along a line; gives its ticks, and free places for labels."""
