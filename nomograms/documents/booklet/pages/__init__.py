"""The booklet's reference pages, and what they have in common with its worksheets."""
