"""Choosing a scale's ticks, and finding free places for labels."""
