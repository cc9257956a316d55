"""The routes of sessions, accounts and tokens."""
