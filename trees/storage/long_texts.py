"""Keeps the log small where a part is large: one more input of a wide gate costs only that input.

The log refers to a long text by its digest. The text is stored once, as a delta from the one before it.
"""

import hashlib
from collections.abc import Iterable, Sequence
from typing import Any
from uuid import UUID

import msgspec

from trees.models import LongText, Project
from trees.storage import deltas
from trees.storage.bulk import Among, Statements, batches

Pair = tuple[str | None, str | None]

_LONG = 1000
_MARK = "#"
# A whole text is stored again when that costs each edit so many bytes, or reading would get slow.
_BYTES_PER_EDIT = 50
_LONGEST_CHAIN = 1000
_BATCH = 100


def shorten(project: Project, pairs: Sequence[Pair]) -> tuple[list[Pair], list[LongText]]:
    """Each before and after as the log has it, and the rows that must be stored with them."""
    digests = {
        text: _digest(project.pk, text) for pair in pairs for text in pair if text and len(text) > _LONG
    }
    if not digests:
        return list(pairs), []
    stored = LongText.objects.filter(Among("digest", digests.values())).defer("data")
    known, new = {row.digest: row for row in stored}, []
    for before, after in pairs:
        for text, earlier in (before, None), (after, before):
            if text in digests and (digest := digests[text]) not in known:
                row = LongText(project=project, digest=digest, family=digest, data=text)
                if earlier in digests:
                    _derive(row, known[digests[earlier]], earlier)
                known[digest] = row
                new.append(row)
    marks: dict[str | None, str] = {text: _MARK + digest for text, digest in digests.items()}
    return [(marks.get(before, before), marks.get(after, after)) for before, after in pairs], new


def store(rows: Sequence[LongText]) -> Statements:
    for batch in batches(rows, _BATCH):
        LongText.objects.bulk_create(batch, ignore_conflicts=True)
        yield


def expand(logged: Iterable[str | None]) -> dict[str, str]:
    """The texts that some of these refer to."""
    wanted = {each[1:] for each in logged if each and each[0] == _MARK}
    rows, texts = _with_bases(wanted), dict[str, str]()
    for row in sorted((rows[digest] for digest in wanted), key=lambda each: each.depth):
        steps, at = [], row
        while at.base and at.digest not in texts:
            steps.append(at.data)
            at = rows[at.base]
        text = texts.get(at.digest, at.data)
        for step in reversed(steps):
            text = deltas.apply(text, msgspec.json.decode(step, type=deltas.Delta))
        if _digest(row.project, text) != row.digest:
            raise ValueError(f"The stored text {row.digest} is damaged.")
        texts[row.digest] = text
    return {_MARK + digest: text for digest, text in texts.items()}


def _derive(row: LongText, base: LongText, base_text: str) -> None:
    if base.depth < min(len(row.data) // _BYTES_PER_EDIT, _LONGEST_CHAIN):
        delta = msgspec.json.encode(deltas.difference(base_text, row.data)).decode()
        if len(delta) < len(row.data) / 2:
            row.base, row.family, row.depth, row.data = base.digest, base.family, base.depth + 1, delta


def _with_bases(wanted: set[str]) -> dict[str, Any]:
    """Rows by their digests. A second round is needed only where two writers stored the same text."""
    rows: dict[str, Any] = {}
    while wanted:
        families = LongText.objects.filter(Among("digest", wanted)).values("family")
        found = LongText.objects.filter(family__in=families)
        columns = "project", "digest", "base", "depth", "data"
        rows |= {row.digest: row for row in found.values_list(*columns, named=True)}
        if lost := wanted - rows.keys():
            raise ValueError(f"The stored text {min(lost)} is missing.")
        wanted = {row.base for row in rows.values() if row.base and row.base not in rows}
    return rows


def _digest(project_id: UUID, text: str) -> str:
    """No two projects share a text, so each can be purged alone."""
    return hashlib.sha256(f"{project_id}{text}".encode()).hexdigest()[:32]
