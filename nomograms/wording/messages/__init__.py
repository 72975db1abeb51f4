"""The table of messages, with a module for each subject. Start at `table.py`."""
