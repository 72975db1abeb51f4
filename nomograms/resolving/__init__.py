"""Resolves a chart source, an edition and options into the `ChartSpec` that charting takes.

All that a chart file says of pipes, materials and rules becomes plain marks and figures here.
"""
