"""Takes findings; gives the English sentences of the terminal and of the Python API."""
