"""The record of an issue. Its SHA-256 is the fingerprint, and it holds the SHA-256 of each frozen file.

Records are read for ever, so a field may be added, with a default, and none may change.
"""

import hashlib
from datetime import datetime
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Literal

import msgspec

import hazardtree
from hazardtree.model.faults import Fault

FORMAT = "hazardtree-issue/1"
SHORT_FINGERPRINT = 12
"""The fewest characters that may stand for a fingerprint."""
NOT_A_SIGNATURE = (
    "The fingerprint shows integrity: that nothing has changed since it was taken. It is not a legal "
    "signature, and does not prove who made the record."
)

Paper = Literal["a4", "letter"]


class Signer(msgspec.Struct, frozen=True, omit_defaults=True):
    """`time` is when they asked for the review, or approved. Only in a draft can it be missing."""

    name: str
    username: str
    time: datetime | None = None
    edited: bool = False
    comment: str = ""


class Accepted(msgspec.Struct, frozen=True):
    """The reservation with this `message`, on the top of `tree`."""

    tree: str
    message: str
    reason: str
    by: str
    time: datetime


class EarlierIssue(msgspec.Struct, frozen=True):
    issue: int
    name: str
    revision: int
    time: datetime
    approved_by: tuple[str, ...]
    fingerprint: str
    withdrawn: bool


class Record(msgspec.Struct, frozen=True, kw_only=True):
    """`time` is that of the approval. `build` stands for the program that typesets the report."""

    format: str = FORMAT
    note: str = f"Check this download with: hazardtree verify FILE. {NOT_A_SIGNATURE}"
    project: str
    project_id: str
    name: str
    revision: int
    issue: int | None
    time: datetime
    company: str
    document_number: str
    paper: Paper
    prepared_by: Signer
    approved_by: tuple[Signer, ...]
    accepted: tuple[Accepted, ...]
    notices: tuple[Fault, ...]
    earlier: tuple[EarlierIssue, ...]
    version: str
    build: str
    files: dict[str, str]


def write_record(record: Record) -> bytes:
    return msgspec.json.format(msgspec.json.encode(record)) + b"\n"


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


@cache
def build() -> str:
    """Equal builds typeset equal bytes. The version would not tell two states between releases apart."""
    root, found = Path(hazardtree.__file__).parent, hashlib.sha256(version("typst").encode())
    for path in sorted(each.relative_to(root).as_posix() for each in root.rglob("*")):
        if path.endswith((".py", ".typ")):
            found.update((root / path).read_bytes())
    return found.hexdigest()[:16]
