"""A report as a Word file, from the same blocks as the PDF."""
