"""Reads a project folder: its files, front matter, inputs and tables."""
