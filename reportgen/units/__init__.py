"""Dimensions, units and their spellings."""
