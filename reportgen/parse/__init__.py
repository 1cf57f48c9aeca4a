"""Turns the text of a note into trees with source spans."""
