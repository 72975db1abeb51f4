"""Works out the units, ends and marks that each variable's scale shows in an edition."""
