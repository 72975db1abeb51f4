"""Takes a language's code or a .po file; gives a language to print in."""
