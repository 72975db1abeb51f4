"""The booklet's worksheets and order forms, each blank and with a filled example."""
