"""Takes numbers in SI units; gives numbers in SI units. Each function cites its source."""
