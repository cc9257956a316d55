"""Reading and writing models, in any format."""

from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import Literal, NamedTuple

from hazardtree.formats.draft import finish, join
from hazardtree.formats.limits import MAX_FILE_BYTES, check_file_size
from hazardtree.formats.native import read_json, write_json
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.project import Model

Format = Literal["json", "xml", "csv", "tsv", "xlsx"]


class Reading(NamedTuple):
    model: Model
    warnings: list[Fault]


class Writing(NamedTuple):
    """`warnings` name what the format cannot hold."""

    data: bytes
    warnings: list[Fault]


def read(paths: Iterable[str | PathLike[str]]) -> Reading:
    """Read one model from one or more files. Raises `InputError`."""
    return read_bytes([(str(path), _load(Path(path))) for path in paths])


def read_bytes(files: Sequence[tuple[str, bytes]]) -> Reading:
    drafts = [read_json(name, data) for name, data in files if not name.endswith(".xml")]
    if documents := [(name, data) for name, data in files if name.endswith(".xml")]:
        from hazardtree.formats.openpsa.reader import read_openpsa

        drafts.append(read_openpsa(documents))
    draft = join(drafts)
    return Reading(finish(draft), draft.warnings)


def write_bytes(model: Model, format: Format) -> Writing:
    return Writing(write_json(model), [])


def _load(path: Path) -> bytes:
    try:
        check_file_size(str(path), path.stat().st_size)
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(Fault("file", f"{path}: the file cannot be read. {error.strerror}.")) from None
