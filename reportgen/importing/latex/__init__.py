"""Takes in a LaTeX document, converted or as it stands."""
