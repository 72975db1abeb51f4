"""Takes settings, and perhaps charts; gives the course, a lesson or exercise sheets."""
