"""The formats in which people keep their sources, each read into a `Work`."""
