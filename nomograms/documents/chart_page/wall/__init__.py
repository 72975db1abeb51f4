"""A chart as a sheet for the wall, whose reader may read little and does no arithmetic."""
