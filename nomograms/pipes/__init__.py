"""Pipe schedules: the built-in ones, and suppliers' lists."""
