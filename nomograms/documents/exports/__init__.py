"""Exports of a drawn chart: JSON, CSV, a chart file, and a web page."""
