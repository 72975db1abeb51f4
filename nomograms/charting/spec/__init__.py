"""The chart specification that charting starts from, and the chart file format within it."""
