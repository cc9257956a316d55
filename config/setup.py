"""Starts Django for a command that takes `--data-dir`."""

import argparse
import fcntl
import gc
import os
from contextlib import ExitStack
from pathlib import Path

import django
from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from config import folders
from config.data_version import is_migrated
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
    # Starting, migrating and restoring make many objects that stay. Collecting took a fifth of their time.
    gc.set_threshold(50_000, 20, 20)
    django.setup()


def keep_database_private() -> None:
    """The data folder may be one that others can read. SQLite's side files copy the mode of its main one."""
    if connection.vendor == "sqlite" and not (file := Path(connection.settings_dict["NAME"])).exists():
        file.touch(mode=0o600)


def migrate(*, has_lock: bool = False) -> None:
    """Bring the tables up to date. Commands that start together in one data folder take turns.

    A caller that holds the folder's lock says so. For any other, the lock's holder is an older server.
    """
    with (settings.DATA_DIR / "migration.lock").open("w") as lock, ExitStack() as held:
        fcntl.flock(lock, fcntl.LOCK_EX)
        keep_database_private()
        if is_migrated():
            return
        if not has_lock and MigrationRecorder(connection).applied_migrations():
            try:
                held.enter_context(folders.locked(settings.DATA_DIR, alone=True))
            except InputError:
                message = (
                    "The data is not yet migrated for this version, and an older Hazardtree is running "
                    "with it. Stop that one first, or use its own command."
                )
                raise InputError(Fault("not-migrated", message)) from None
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
