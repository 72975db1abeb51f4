"""Hydraulic formulas, as pure functions in SI units. Each cites its source."""
