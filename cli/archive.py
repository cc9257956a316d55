"""The backup file: a ZIP archive with a manifest, and for each table one line of JSON for each row.

The manifest names the migrations that had been applied. Rows are read and written with the models
as those migrations define them, so every later release can load the file and then migrate it.
"""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, Literal

import msgspec
from django.db.migrations.loader import MigrationLoader

FIRST_APPS = ("accounts", "trees", "analysis")
"""Those that every release has had."""
APPS = (*FIRST_APPS, "libraries", "audit", "outbox", "inbox", "reviews", "socialaccount", "mfa")
MANIFEST = "manifest.json"

Migration = tuple[str, str]


class TableEntry(msgspec.Struct):
    columns: list[str]
    rows: int


class Manifest(msgspec.Struct):
    format: Literal["hazardtree-backup/1"]
    version: str
    created: datetime
    migrations: list[Migration]
    tables: dict[str, TableEntry]


def member_name(table: str) -> str:
    return f"tables/{table}.jsonl"


def models_after(loader: MigrationLoader, migrations: Iterable[Migration]) -> dict[str, Any]:
    """The stored models as these migrations leave them, by labels such as "trees.project"."""
    models = loader.project_state(list(migrations)).apps.get_models(include_auto_created=True)
    return {model._meta.label_lower: model for model in models if model._meta.app_label in APPS}


def contents(manifest: Manifest) -> str:
    names = {"accounts.user": "account", "trees.project": "project", "analysis.run": "kept run"}
    counts = ((manifest.tables[table].rows, name) for table, name in names.items())
    return ", ".join(f"{count:,} {name}{'' if count == 1 else 's'}" for count, name in counts)
