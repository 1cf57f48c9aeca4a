"""Makes a project from a document that the user already has."""
