"""Decisions that depend on widths, made once so that every engine sets the same lines."""
