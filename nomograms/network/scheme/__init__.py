"""Sizes a scheme: finds its flows, places its break-pressure boxes and chooses its pipes."""
