"""Reads a Word file as it was typed: paragraphs and tables, with how each looks."""
