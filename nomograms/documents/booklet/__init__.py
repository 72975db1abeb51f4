"""The field booklet: its front matter, charts, worksheets and reference pages."""
