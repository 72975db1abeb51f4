"""Turns a `ChartSpec` into a relation and scales, fits those to a box, and draws and checks
them."""
