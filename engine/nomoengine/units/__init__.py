"""Units, amounts and ranges as people type them, and numbers as they are printed."""
