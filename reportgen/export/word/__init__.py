"""The document tree as a Word file, with native equations, styles and fields."""
