"""Drawing a wheel: its two discs, with their scales, marks and test."""
