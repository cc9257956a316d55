"""`hazardtree restore`: brings stored data back from a backup, wholly or not at all."""

import argparse
import itertools
import zipfile
import zlib
from pathlib import Path
from typing import Any

import msgspec
from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import Error as DatabaseError
from django.db import IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from cli import archive
from config import folders
from config.data_version import allow_newer_data
from config.setup import add_data_dir, keep_database_private, migrate, set_up
from hazardtree.model.faults import Fault, InputError

_BATCH = 200
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    KeyError,
    TypeError,
    ValueError,
    ValidationError,
    IntegrityError,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    add_data_dir(parser)
    parser.add_argument("--force", action="store_true", help="replace all the data that is there")


def run(options: argparse.Namespace) -> int:
    set_up(options.data_dir)
    allow_newer_data()  # This is the way back to an older version.
    with folders.locked(folders.data_dir(), alone=True):
        try:
            with zipfile.ZipFile(options.file) as backup:
                manifest = _restore(backup, options.force)
        except InputError:
            raise
        except OSError as error:
            raise _refusal("file", f"Cannot read {options.file}: {error.strerror}.") from error
        except _DAMAGE as error:
            raise _refusal("damaged", f"{options.file} is not a backup, or is damaged ({error}).") from error
        except DatabaseError as error:
            advice = " If its file is damaged, restore into an empty folder." * (
                connection.vendor == "sqlite"
            )
            raise _refusal("database", f"Cannot write to the database: {error}.{advice}") from error
        migrate(has_lock=True)
    print(f"Restored the state of {manifest.created:%Y-%m-%d %H:%M} UTC: {archive.contents(manifest)}.")
    return 0


def _refusal(code: str, message: str) -> InputError:
    return InputError(Fault(code, f"{message} Nothing was changed."))


def _restore(backup: zipfile.ZipFile, force: bool) -> archive.Manifest:
    manifest = msgspec.json.decode(backup.read(archive.MANIFEST), type=archive.Manifest)
    loader = MigrationLoader(None)
    if not all(each in loader.graph.nodes for each in manifest.migrations):
        raise _refusal(
            "newer", f"The backup is from Hazardtree {manifest.version}, which is newer. Upgrade first."
        )
    models = archive.models_after(loader, manifest.migrations)
    keep_database_private()
    with connection.constraint_checks_disabled(), transaction.atomic():
        if _has_data() and not force:
            name = connection.settings_dict["NAME"]
            raise _refusal(
                "not-empty", f"There is data in {name} already. To replace all of it, add --force."
            )
        _drop_tables()
        # Only each app's last. Once another app has pulled that in, an earlier one would mean going back.
        MigrationExecutor(connection).migrate(list(dict(sorted(manifest.migrations)).items()))
        for label, model in models.items():
            _load_table(backup, label, model, manifest.tables[label])
        connection.check_constraints()
        with connection.cursor() as cursor:
            for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
                cursor.execute(statement)
    return manifest


def _tables_in_the_way() -> list[str]:
    labels = {"django", *(app.label for app in apps.get_app_configs() if app.models_module)}
    migrated = {label for label, _ in MigrationRecorder(connection).applied_migrations()}
    if migrated >= set(archive.FIRST_APPS):
        labels |= migrated  # A newer version may have had more apps.
    prefixes = tuple(f"{label}_" for label in labels)
    return [table for table in connection.introspection.table_names() if table.startswith(prefixes)]


def _has_data() -> bool:
    """All our data belongs to some account. Tables without ours among them are another program's."""
    tables = _tables_in_the_way()
    users, projects = apps.get_model("accounts.User"), apps.get_model("trees.Project")
    return bool(users.objects.exists() if projects._meta.db_table in tables else tables)


def _drop_tables() -> None:
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for table in _tables_in_the_way():
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")


def _load_table(backup: zipfile.ZipFile, label: str, model: Any, entry: archive.TableEntry) -> None:
    by_column = {field.attname: field for field in model._meta.concrete_fields}
    fields = [by_column[column] for column in entry.columns]
    for field in fields:
        field.auto_now = field.auto_now_add = False  # They would stamp each row with today's date.

    def row(line: bytes) -> Any:
        values = zip(fields, msgspec.json.decode(line), strict=True)
        return model(**{field.attname: field.to_python(value) for field, value in values})

    count = 0
    with backup.open(archive.member_name(label)) as member:
        while batch := [row(line) for line in itertools.islice(member, _BATCH)]:
            count += len(model._base_manager.bulk_create(batch))
    if count != entry.rows:
        raise ValueError(f"{label} has {count:,} rows and not {entry.rows:,}")
