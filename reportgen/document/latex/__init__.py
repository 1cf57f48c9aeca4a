"""The document tree from a LaTeX note."""
