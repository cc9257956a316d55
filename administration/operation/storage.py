"""What takes the room in the database."""

import shutil
from collections import Counter, defaultdict
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db import connection
from django.db.models import Sum
from django.db.models.functions import Length
from msgspec import Struct

from analysis.models import Checkpoint, Edition, Report, Run
from reviews.models import Figures, Issue, Printing
from trees.models import EditRow, LongText, Project

# For each share, the tables that count, with the way to their project and their bulky columns.
_BULK: dict[str, list[tuple[Any, ...]]] = {
    "history": [(EditRow, "change__project", "before", "after"), (LongText, "project", "data")],
    "runs": [
        (Run, "project", "result"),
        (Edition, "run__project", "model"),
        (Checkpoint, "run__project", "state"),
        (Report, "edition__run__project", "pdf"),
    ],
    "reviews": [
        (Figures, "review__project", "model", "results"),
        (Printing, "review__project", "data"),
        (Issue, "project", "download"),
    ],
}
_MOST_PROJECTS = 20


class Shares(Struct):
    """Bytes of content, without the database's indexes and overhead."""

    history: int = 0
    runs: int = 0
    reviews: int = 0


class ProjectStorage(Struct):
    id: UUID
    name: str
    is_deleted: bool
    revisions: int
    shares: Shares


class Storage(Struct):
    """In bytes. `free` is that of the disk with the web server's data folder, and so with an SQLite file."""

    database: str
    size: int
    free: int
    shares: Shares
    largest: list[ProjectStorage]


def database_size() -> int:
    query = (
        "SELECT pg_database_size(current_database())"
        if connection.vendor == "postgresql"
        else "SELECT page_count * page_size FROM pragma_page_count(), pragma_page_size()"
    )
    with connection.cursor() as cursor:
        cursor.execute(query)
        return int(cursor.fetchone()[0])


def read() -> Storage:
    sizes: defaultdict[UUID, Counter[str]] = defaultdict(Counter)
    for share, tables in _BULK.items():
        for model, project, *columns in tables:
            sums = {f"{column}_size": Sum(Length(column), default=0) for column in columns}
            for project_id, *found in model.objects.values_list(project).annotate(**sums).order_by():
                sizes[project_id][share] += sum(found)
    largest = sorted(sizes, key=lambda each: -sizes[each].total())[:_MOST_PROJECTS]
    projects = Project.objects.exclude(revision=0).in_bulk(largest)
    return Storage(
        connection.display_name,
        database_size(),
        shutil.disk_usage(settings.DATA_DIR).free,
        Shares(**sum(sizes.values(), Counter())),
        [
            ProjectStorage(each.pk, each.name, bool(each.deleted), each.revision, Shares(**sizes[each.pk]))
            for each in map(projects.get, largest)
            if each
        ],
    )
