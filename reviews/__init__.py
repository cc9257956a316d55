"""Reviews of a revision, and the reports that their approval issues."""
