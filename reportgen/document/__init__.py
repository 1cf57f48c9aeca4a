"""Builds the document tree, which knows no output format, from the narrated note."""
