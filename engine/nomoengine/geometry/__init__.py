"""The geometry of a nomogram in millimetres: its scales, its steps, and what a reader finds."""
