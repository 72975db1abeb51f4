"""The report on a branched scheme, and its exports: JSON, a bill and an EPANET model."""
