"""What the report on a whole study is written from. Every date is text in ISO form, and printed as given."""

import msgspec

from hazardtree.methods.results.result import Result
from hazardtree.model.faults import Fault


class Person(msgspec.Struct, frozen=True):
    """A checker who has not approved has no `date`. `edited` is for a checker who also edited the model.

    `comment` came with their approval.
    """

    name: str
    date: str = ""
    edited: bool = False
    comment: str = ""


class Acceptance(msgspec.Struct, frozen=True):
    reason: str
    by: str
    date: str


class Analysed(msgspec.Struct, frozen=True):
    """The result on a tree's top, on a consequence, or on the sequences.

    `accepted` is by the message of a reservation. One that is not in it is printed as not accepted.
    """

    result: Result
    accepted: dict[str, Acceptance] = {}


class Failed(msgspec.Struct, frozen=True):
    """A top that has no result. `name` is what a reader knows it by."""

    name: str
    cause: str


class EarlierIssue(msgspec.Struct, frozen=True):
    issue: str
    date: str
    revision: int
    name: str
    approved_by: tuple[str, ...]
    fingerprint: str
    withdrawn: bool = False


class DocumentControl(msgspec.Struct, frozen=True):
    """`logo` is what `logo.checked_logo` returned."""

    company: str = ""
    number: str = ""
    issue: str = ""
    logo: bytes | None = None
    earlier: tuple[EarlierIssue, ...] = ()


class Study(msgspec.Struct, frozen=True, kw_only=True):
    """With a `fingerprint` it is issued, and `date` is that of its approval. Without one it is a draft.

    `notices` are warnings that neither the model nor a result knows of.
    """

    name: str
    revision: int
    date: str
    tops: tuple[Analysed | Failed, ...]
    prepared: Person
    checkers: tuple[Person, ...]
    control: DocumentControl = DocumentControl()
    fingerprint: str = ""
    notices: tuple[Fault, ...] = ()

    @property
    def commenters(self) -> list[Person]:
        return [each for each in self.checkers if each.comment]
