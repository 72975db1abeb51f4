"""Takes a fitted chart; gives it as JSON, CSV, TOML or a web page."""
