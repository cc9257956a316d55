"""Django's `flush`, with which tests empty the whole database. The log's guard would refuse it."""

from typing import Any

from django.core.management.commands import flush
from django.db import connections, transaction

from audit import guard


class Command(flush.Command):
    def handle(self, **options: Any) -> None:
        connection = connections[options["database"]]
        with transaction.atomic(connection.alias):
            guard.lift(connection)
            super().handle(**options)
            guard.install(connection)
