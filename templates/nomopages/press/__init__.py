"""Prepares finished pages for printing: binding, folding, and tiling as a poster."""
