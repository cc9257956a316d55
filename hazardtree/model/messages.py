"""The wording of a fault in one part of a model."""

import re

from hazardtree.model.base import Part
from hazardtree.model.faults import Fault
from hazardtree.model.frequency import FrequencyClass
from hazardtree.model.ids import MAX_ID_LENGTH
from hazardtree.model.project import COLLECTIONS, Tree

_KINDS = {part_type: kind for kind, (_, part_type) in COLLECTIONS.items()}
_KIND_WORDS = {"group": "common-cause group", "combination": "load combination"}
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def kind_words(kind: str) -> str:
    return _KIND_WORDS.get(kind, kind.replace("_", " "))


def fault_in(part: Part, code: str, complaint: str, field: str = "", position: int | None = None) -> Fault:
    """A fault whose message begins with the part's kind and id."""
    kind = _KINDS[type(part)]
    words = kind_words(kind).capitalize()
    part_id = UNSTORABLE.sub("\ufffd", getattr(part, "id", "")[:MAX_ID_LENGTH])
    name = part.name if isinstance(part, Tree | FrequencyClass) and part.name else part_id
    message = f'{words} "{name}": {complaint}' + ("" if complaint.endswith((".", "?")) else ".")
    return Fault(code, UNSTORABLE.sub("\ufffd", message), kind, part_id, field, position)
