"""The one way in which a project is edited. `service` is the entry point."""
