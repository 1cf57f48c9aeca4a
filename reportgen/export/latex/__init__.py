"""The LaTeX source, and XeLaTeX."""
