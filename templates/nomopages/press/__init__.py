"""Takes finished pages; gives them bound, folded, or tiled as a poster."""
