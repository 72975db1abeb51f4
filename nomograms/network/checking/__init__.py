"""Takes a sized scheme or line, and its works; gives its checks, and advice to its builder."""
