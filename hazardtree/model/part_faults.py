"""Wording a fault so that it names its part."""

import re

from hazardtree.model.base import Part
from hazardtree.model.faults import Fault
from hazardtree.model.frequency import FrequencyClass
from hazardtree.model.ids import MAX_ID_LENGTH
from hazardtree.model.project import COLLECTIONS, Tree

UNSTORABLE = re.compile("[\x00\ud800-\udfff]")

_KINDS = {part_type: kind for kind, (_, part_type) in COLLECTIONS.items()}
_KIND_WORDS = {"group": "common-cause group", "combination": "load combination"}


def fault_in(part: Part, code: str, complaint: str, field: str = "", position: int | None = None) -> Fault:
    """A fault whose message begins with the part's kind and id."""
    kind = _KINDS[type(part)]
    words = _KIND_WORDS.get(kind, kind.replace("_", " ")).capitalize()
    part_id = UNSTORABLE.sub("\ufffd", getattr(part, "id", "")[:MAX_ID_LENGTH])
    name = part.name if isinstance(part, Tree | FrequencyClass) and part.name else part_id
    message = f'{words} "{name}": {complaint}' + ("" if complaint.endswith((".", "?")) else ".")
    return Fault(code, UNSTORABLE.sub("\ufffd", message), kind, part_id, field, position)
