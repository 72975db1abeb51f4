"""The forms whose scales are fitted to a relation that they cannot show exactly."""
