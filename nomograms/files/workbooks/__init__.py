"""Reads xlsx and xls workbooks as rows of text, and writes xlsx."""
