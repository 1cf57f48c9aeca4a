"""Runs the statements of a note and records what each did, for printing."""
