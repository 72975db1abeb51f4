"""The pages of the booklet, and of a chart on its own."""
