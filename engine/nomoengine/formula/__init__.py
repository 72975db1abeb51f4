"""Parsing formulas into expression trees, and evaluating and rearranging those."""
