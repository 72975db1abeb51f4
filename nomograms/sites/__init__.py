"""A village's own spring, tanks and chlorine, read from a file and turned into wall charts."""
