"""Takes an edition and a sheet; gives the booklet's pages that are not charts."""
