"""Schedules of pipes: the built-in ones, and those read from suppliers' lists."""
