"""Takes settings; gives the field booklet: front matter, charts and other pages."""
