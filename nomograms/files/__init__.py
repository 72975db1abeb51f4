"""Reading users' text, TOML and spreadsheet files, and writing output files safely."""
