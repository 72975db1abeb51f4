"""Lays out a prepared chart's page, and the pages that go beside it."""
