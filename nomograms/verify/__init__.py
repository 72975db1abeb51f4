"""The `check` command: it measures charts' errors, and tests pages against the print standard."""
