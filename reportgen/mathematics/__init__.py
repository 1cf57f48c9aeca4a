"""A formula as a tree: its nodes, the table of commands, the parser of LaTeX and the way back."""
