"""The `check` command: it measures drawn charts, and holds pages to the print standard."""
