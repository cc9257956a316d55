"""How the server is put together: settings, URLs, ASGI and Celery."""
