"""The forms in which a relation can be drawn, one to a module, and the choice among them."""
