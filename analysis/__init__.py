"""Runs: analyses as database rows, the workers that compute them, and their reports."""
