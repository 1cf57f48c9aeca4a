"""Writes worked expressions as LaTeX: symbols, formulas, and substitutions that recompute."""
