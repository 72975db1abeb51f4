"""Checks options and rules files once, and turns them into typed settings."""
