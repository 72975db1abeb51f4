"""Takes what the program made, with its findings; gives the Python API's results, in words."""
