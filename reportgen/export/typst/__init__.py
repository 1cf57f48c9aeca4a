"""The Typst source, and the embedded Typst compiler."""
