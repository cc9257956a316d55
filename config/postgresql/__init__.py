"""Django's PostgreSQL backend with a pool that never waits for a server that is down."""
