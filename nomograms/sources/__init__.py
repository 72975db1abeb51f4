"""Reads whatever names a chart (a built-in name, a file, a formula or a table) as a chart file."""
