"""A survey's remarks and point names.

Takes the cells outside the columns with known headers; gives points' kinds and branches' starts.
"""
