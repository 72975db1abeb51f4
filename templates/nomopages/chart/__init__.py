"""Draws a nomogram as a scene: its ticks, numbers, headings, named marks and examples."""
