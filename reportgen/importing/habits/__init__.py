"""Finds what an author meant by how it was typed: a bold line is a heading, a line under a picture its caption."""
