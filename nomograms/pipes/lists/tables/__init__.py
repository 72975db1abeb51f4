"""Finds the tables in a pipe list's sheets, among their titles, headings and footnotes."""
