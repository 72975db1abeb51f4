"""Placing scales, curves and rows in a space, so that they read best and their numbers fit."""
