"""Writes the document tree as LaTeX or Typst, and runs the engine that makes the PDF."""
