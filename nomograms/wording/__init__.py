"""The messages that users read: one table of templates, and how each interface fills them in."""
