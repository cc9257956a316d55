"""Keeps this version off data that a newer one has written, and off data that is not yet migrated."""

import logging
import sys
import time
from typing import Any

from django.core.management import CommandError
from django.db import DEFAULT_DB_ALIAS, DatabaseError, OperationalError, connection
from django.db.backends.signals import connection_created
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

import hazardtree
from hazardtree.model.faults import Fault, InputError

logger = logging.getLogger(__name__)

WAIT_SECONDS = 60
_PAUSE_SECONDS = 0.25


class NewerData(InputError, CommandError):
    """Both `hazardtree` and `django-admin` print this without a traceback."""

    returncode = 2


def watch_for_newer_data() -> None:
    """A process's first connection is checked, so no command can forget to ask."""
    connection_created.connect(_refuse_newer)


def allow_newer_data() -> None:
    connection_created.disconnect(_refuse_newer)


def _refuse_newer(connection: Any, **_: object) -> None:
    if connection.alias != DEFAULT_DB_ALIAS:
        return
    loader = MigrationLoader(connection)
    replaced = (each for migration in loader.disk_migrations.values() for each in migration.replaces)
    if unknown := sorted(loader.applied_migrations.keys() - loader.disk_migrations.keys() - set(replaced)):
        connection.close()  # So that whoever goes on regardless is refused again.
        message = (
            f"The data is from a newer Hazardtree: this one, {hazardtree.__version__}, lacks its migration "
            f"{'.'.join(unknown[-1])}. Upgrade. Or, to go back, bring in a backup that this version has "
            "made: hazardtree restore FILE --force"
        )
        raise NewerData(Fault("newer", message))
    allow_newer_data()


def is_migrated(seconds: float = 0) -> bool:
    """Waits that long for a database that does not answer."""
    deadline, has_warned = time.monotonic() + seconds, False
    while True:
        try:
            executor = MigrationExecutor(connection)
            return not executor.migration_plan(executor.loader.graph.leaf_nodes())
        except DatabaseError as error:
            connection.close()
            if time.monotonic() >= deadline or not isinstance(error, OperationalError):
                raise InputError(Fault("database", f"Cannot open the database: {error}")) from error
            if not has_warned:
                logger.warning("Waiting for the database: %s", error)
            has_warned = True
            time.sleep(_PAUSE_SECONDS)


def require_migrated(seconds: float = 0) -> None:
    try:
        if not is_migrated(seconds):
            message = (
                f"The database is not yet migrated for Hazardtree {hazardtree.__version__}. Check "
                "DATABASE_URL and the data folder. If they are right, take a backup, stop any older "
                "version, and run: django-admin migrate --settings config.settings"
            )
            raise InputError(Fault("not-migrated", message))
    finally:
        connection.close()


def exit_unless_migrated(status: int) -> None:
    """For a process that Uvicorn or Celery has started."""
    try:
        require_migrated(WAIT_SECONDS)
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(status)
