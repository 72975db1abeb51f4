"""Takes a formula as typed; gives a tree that can be evaluated and rearranged."""
