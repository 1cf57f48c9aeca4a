"""Runs a note's Jinja and its calculations in order, leaving text with opaque marks in it."""
