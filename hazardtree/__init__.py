"""Hazard-tree (fault-tree) models and their analysis."""

__version__ = "0.1.0"
