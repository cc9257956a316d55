"""Projects and all that people do in them together."""
