"""The library, plans, and plain columns. Nothing here knows of containers or statistics."""
