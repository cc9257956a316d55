"""Leavers, deleted projects, the audit log and the state of mail."""
