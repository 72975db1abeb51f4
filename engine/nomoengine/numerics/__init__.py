"""Takes a cost or residuals; gives the numbers that make them least. It knows no charts."""
