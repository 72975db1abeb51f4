"""Takes a nomogram and the look of its scales; gives ticks, numbers and names as a scene."""
