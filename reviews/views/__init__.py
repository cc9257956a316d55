"""The routes of reviews, their reports, and document control."""
