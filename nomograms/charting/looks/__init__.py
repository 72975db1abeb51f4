"""Takes a variable's entry and an edition; gives the units, ends and marks that its scale shows."""
