"""The document tree from Markdown."""
