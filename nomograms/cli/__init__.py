"""Takes the command line; gives files, text on the terminal and an exit status."""
