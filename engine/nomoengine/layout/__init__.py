"""Takes true scales and a space; gives the placing that reads best, by named costs."""
