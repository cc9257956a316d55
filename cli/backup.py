"""`hazardtree backup`: writes all stored data, as of one moment, to a file."""

import argparse
import os
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import IO, Any

import msgspec
from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader

import hazardtree
from cli import archive
from config.setup import add_data_dir, set_up
from hazardtree.model.faults import Fault, InputError

# Results that nobody kept, and reports, can be made again.
_ONLY: dict[str, dict[str, Any]] = {
    "analysis.run": {"kept": True},
    "analysis.edition": {"run__kept": True},
    "analysis.checkpoint": {"pk__in": []},
    "analysis.report": {"pk__in": []},
    # Waiting mail holds secret links, and a restore would send it a second time.
    "outbox.mail": {"pk__in": []},
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="an earlier backup of this name is replaced")
    add_data_dir(parser)


def run(options: argparse.Namespace) -> int:
    set_up(options.data_dir)
    path: Path = options.file
    try:
        if path.exists() and not (path.is_file() and (_is_backup(path) or not path.stat().st_size)):
            raise InputError(Fault("exists", f"{path} exists and is not a backup. Choose another name."))
        # The draft is private, as it should be: it holds the hashes of passwords.
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".hazardtree-") as folder:
            draft = Path(folder) / "backup"
            draft.touch(mode=0o600)
            with draft.open("wb") as file:
                manifest = _write(file)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise InputError(Fault("file", f"Cannot write {path}: {error.strerror}.")) from error
    except DatabaseError as error:
        raise InputError(Fault("database", f"Cannot read the database: {error}")) from error
    print(f"Wrote {path}: {archive.contents(manifest)}.")
    return 0


def _is_backup(path: Path) -> bool:
    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as file:
        return archive.member_name("trees.project") in file.namelist()


def _write(file: IO[bytes]) -> archive.Manifest:
    name = connection.settings_dict["NAME"]
    nothing = InputError(Fault("no-data", f"There is no data in {name}. Check --data-dir or DATABASE_URL."))
    if connection.vendor == "sqlite" and not Path(name).exists():
        raise nothing
    with _one_moment(), zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as backup:
        loader = MigrationLoader(connection)
        applied = sorted(each for each in loader.applied_migrations if each[0] in archive.APPS)
        if not {app for app, _ in applied} >= set(archive.FIRST_APPS):
            raise nothing
        models = archive.models_after(loader, applied)
        tables = {label: _write_table(backup, label, model) for label, model in models.items()}
        now = datetime.now(UTC)
        manifest = archive.Manifest("hazardtree-backup/1", hazardtree.__version__, now, applied, tables)
        backup.writestr(archive.MANIFEST, msgspec.json.format(msgspec.json.encode(manifest)))
    return manifest


@contextmanager
def _one_moment() -> Iterator[None]:
    """Every query meanwhile sees the same state, and nobody who edits has to wait."""
    connection.ensure_connection()
    if connection.vendor == "sqlite":
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    with transaction.atomic():
        if connection.vendor == "postgresql":
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield


def _write_table(backup: zipfile.ZipFile, label: str, model: Any) -> archive.TableEntry:
    entry = archive.TableEntry([field.attname for field in model._meta.concrete_fields], 0)
    rows = model._base_manager.filter(**_ONLY.get(label, {})).order_by("pk").values_list(*entry.columns)
    with backup.open(archive.member_name(label), "w", force_zip64=True) as member:
        for row in rows.iterator(chunk_size=200):
            member.write(msgspec.json.encode(row) + b"\n")
            entry.rows += 1
    return entry
