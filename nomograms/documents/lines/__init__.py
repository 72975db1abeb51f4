"""The report on a single gravity or pumped line: its worksheet, profile and JSON."""
