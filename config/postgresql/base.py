from functools import partial
from typing import Any

from django.db.backends.postgresql import base

from config.postgresql.pool import Connection, Pool

_pool = Pool(size=12, patience=20)


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> Connection:
        return _pool.take(partial(super().get_new_connection, conn_params))

    def _close(self) -> None:
        if self.connection is not None:
            connection, self.connection = self.connection, None
            _pool.give_back(connection)
