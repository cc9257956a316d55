"""Diagrams, charts, tables and the PDF report."""
