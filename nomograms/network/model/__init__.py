"""Takes an EPANET file; gives its design, with the heads and flows that EPANET finds."""
