"""Takes a relation that no one form suits; gives a chart joined from a panel for each stage."""
