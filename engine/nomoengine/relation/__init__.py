"""Equations with ranges for their variables: solving, sampling, checking and decomposing them."""
