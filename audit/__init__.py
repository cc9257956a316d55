"""The audit log, which the application only appends to."""
