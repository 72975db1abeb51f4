"""Takes a relation and a space; gives the best nomogram. Each form is a module."""
