"""Drawing a nomogram: its scales, their numbers and names, and lines laid across them."""
