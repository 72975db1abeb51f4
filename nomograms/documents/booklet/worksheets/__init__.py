"""Takes an edition and a sheet; gives the booklet's worksheets and forms, blank and filled."""
