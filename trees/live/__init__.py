"""The WebSocket: changes, presence and notices."""
