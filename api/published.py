"""Types that no route mentions, such as the socket's messages, for the schema's components.

They are kept apart from `schema`, whose libraries a worker or a command would take long to import.
"""

from typing import Any

PUBLISHED: dict[str, Any] = {}
