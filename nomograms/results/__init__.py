"""The objects that the Python API returns, and how it raises errors and issues warnings."""
