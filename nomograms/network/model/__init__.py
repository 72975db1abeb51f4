"""Turns an EPANET file into a design, with the heads and flows that EPANET finds."""
