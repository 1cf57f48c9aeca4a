"""Engineering knowledge that any project may use. The core knows none of it."""
