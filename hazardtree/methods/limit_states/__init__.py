"""Structural reliability: limit states that share random variables."""
