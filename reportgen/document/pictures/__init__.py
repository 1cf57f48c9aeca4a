"""Picture files, in the formats and sizes that every output takes."""
