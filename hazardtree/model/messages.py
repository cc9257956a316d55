"""The wording of a fault in one part of a model."""

import re
from collections.abc import Iterable

from hazardtree.model.base import Part
from hazardtree.model.faults import Fault
from hazardtree.model.ids import MAX_ID_LENGTH
from hazardtree.model.project import COLLECTIONS

UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def kind_words(kind: str) -> str:
    return COLLECTIONS[kind][1].kind.noun if kind in COLLECTIONS else kind


def fault_in(part: Part, code: str, complaint: str, field: str = "", position: int | None = None) -> Fault:
    """A fault whose message begins with the part's kind and id."""
    kind = part.kind
    part_id = UNSTORABLE.sub("\ufffd", getattr(part, "id", "")[:MAX_ID_LENGTH])
    name = (getattr(part, "name", "") if kind.numbered else "") or part_id
    called = part.phrase or f'{kind.noun} "{name}"'
    message = f"{called[0].upper()}{called[1:]}: {complaint}"
    message += "" if complaint.endswith((".", "?")) else "."
    return Fault(code, UNSTORABLE.sub("\ufffd", message), kind.key, part_id, field, position)


def quoted(ids: Iterable[str], most: int = 8) -> str:
    """The ids as a list within a sentence. Of a long list, the first few and a count."""
    names = [f'"{name}"' for name in ids]
    if len(names) > most:
        names[most:] = [f"{len(names) - most:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"
