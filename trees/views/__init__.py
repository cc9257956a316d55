"""The routes of projects and of all that is in them."""
