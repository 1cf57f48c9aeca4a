"""The values of the note language and what can be done with them. Nothing here knows a position."""
