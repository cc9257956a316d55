"""Starts Django for a command that takes `--data-dir`."""

import argparse
import fcntl
import os
from pathlib import Path

import django
from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from hazardtree.model.faults import Fault, InputError


def add_data_dir(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data-dir", type=Path, metavar="DIR", help="the folder that holds the server's data"
    )


def set_up(data_dir: Path | None) -> None:
    """Call this before importing any Django model."""
    if data_dir is not None:
        os.environ["HAZARDTREE_DATA_DIR"] = str(data_dir.expanduser().resolve())
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    django.setup()


def keep_database_private() -> None:
    """The data folder may be one that others can read. SQLite's side files copy the mode of its main one."""
    if connection.vendor == "sqlite" and not (file := Path(connection.settings_dict["NAME"])).exists():
        file.touch(mode=0o600)


def migrate() -> None:
    """Bring the tables up to date. Commands that start together in one data folder take turns."""
    with (settings.DATA_DIR / "migration.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        keep_database_private()
        try:
            executor = MigrationExecutor(connection)
        except DatabaseError as error:
            raise InputError(Fault("database", f"Cannot open the database: {error}")) from error
        loader = executor.loader
        unknown = loader.applied_migrations.keys() - loader.disk_migrations.keys()
        if any(app in loader.migrated_apps for app, _ in unknown):
            message = "The data is from a newer Hazardtree. Upgrade, or restore a backup made with this one."
            raise InputError(Fault("newer", message))
        if executor.migration_plan(loader.graph.leaf_nodes()):
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
