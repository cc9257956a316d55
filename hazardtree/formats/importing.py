"""Making one model of any mix of files, on their own or on top of a project's model."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PureWindowsPath
from typing import Literal

import msgspec
from msgspec.structs import replace

from hazardtree.formats.draft import Draft, finish, join
from hazardtree.formats.limits import check_file_size
from hazardtree.formats.merging import merge
from hazardtree.formats.native import read_json
from hazardtree.formats.tables.layout import Layout, Table, TableView, lay_out
from hazardtree.formats.text import unicode_encoding
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.project import Model
from hazardtree.model.validation import find_faults

File = tuple[str, bytes]
"""A name for messages, and the content."""

_Kind = Literal["json", "xml", "workbook", "text"]
_EXTENSIONS: dict[str, _Kind] = {".json": "json", ".xml": "xml", ".opsa": "xml"}
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_MARKS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "compressed",
}
_MOST_FAULTS = 1000


class ReadOptions(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """`encoding` is for tables that do not state theirs. `layouts` goes by the names of the tables."""

    encoding: str = ""
    layouts: dict[str, Layout] = {}


@dataclass
class Examination:
    """There is a `model` exactly if there are no `faults`."""

    model: Model | None = None
    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    tables: list[TableView] = field(default_factory=list)


def examine(
    files: Sequence[File], options: ReadOptions | None = None, base: Model | None = None
) -> Examination:
    """Read the files as far as they go. With a `base`, the model is that one with the files merged in."""
    found = Examination()
    try:
        found.model = _read(files, options or ReadOptions(), base, found)
    except InputError as error:
        found.faults += error.faults
    if (unlisted := len(found.faults) - _MOST_FAULTS) > 0:
        found.faults[_MOST_FAULTS:] = [Fault("more", f"There are {unlisted:,} more faults.")]
    return found


def _read(files: Sequence[File], options: ReadOptions, base: Model | None, found: Examination) -> Model:
    if not files:
        raise InputError(Fault("file", "No file was given."))
    kinds = [_kind(name, data) for name, data in files]
    drafts: list[Draft] = []
    tables: list[Table] = []
    faults: list[Fault] = []
    for index, ((name, data), kind) in enumerate(zip(files, kinds, strict=True)):
        try:
            if kind == "json":
                drafts.append(read_json(name, data))
            elif kind != "xml":
                tables += _tables(name, data, kind, options, found)
            elif index == kinds.index("xml"):
                from hazardtree.formats.openpsa.reader import read_openpsa

                drafts.append(
                    read_openpsa([file for file, k in zip(files, kinds, strict=True) if k == "xml"])
                )
        except InputError as error:
            faults += error.faults
    if faults := faults + [fault for table in tables for fault in table.faults]:
        raise InputError(faults)
    if not drafts and not tables:
        raise InputError(Fault("file", f"{files[0][0]}: there is no table to read."))
    draft = join(drafts)
    # A table may bring the probabilities that a file of logic alone is without.
    found.warnings += [
        each for each in draft.warnings if not (each.code == "logic-only" and (tables or base))
    ]
    draft.warnings = found.warnings
    if drafts and (base or tables):
        # Parts are about to be matched by id, which would keep just the last of two with the same.
        draft.faults += [
            draft.placed(each) for each in find_faults(draft.model) if each.code == "duplicate-id"
        ]
    if base:
        draft.model = merge(base, draft.model, draft.warnings)
    elif not drafts:
        draft.model = replace(draft.model, name=PureWindowsPath(files[0][0]).stem)
    if tables:
        from hazardtree.formats.tables.reader import apply_tables

        apply_tables(draft, tables)
    return finish(draft)


def _kind(name: str, data: bytes) -> _Kind:
    """By the content, since files are often saved under another format's extension."""
    check_file_size(name, len(data))
    if data.startswith(_WORKBOOK_MARKS):
        return "workbook"
    for mark, words in _OTHER_MARKS.items():
        if data.startswith(mark):
            complaint = (
                f"the file is {words}. Hazardtree reads JSON, Open-PSA XML, CSV, TSV, XLSX, XLS and ODS"
            )
            raise InputError(Fault("file", f"{name}: {complaint}."))
    head = data[:4000].decode(unicode_encoding(data) or "latin-1", "ignore").lstrip("\ufeff \t\r\n")
    if not head and len(data) <= 4000:
        raise InputError(Fault("file", f"{name}: the file is empty."))
    if re.match(r'\{\s*["}]', head):
        return "json"
    if re.match(r"<(\?xml|!--|!DOCTYPE|[\w:]*op\w+-\w+)", head):
        return "xml"
    return _EXTENSIONS.get(PureWindowsPath(name).suffix.lower(), "text")


def _tables(name: str, data: bytes, kind: _Kind, options: ReadOptions, found: Examination) -> list[Table]:
    from hazardtree.formats.tables.delimited import read_delimited
    from hazardtree.formats.tables.workbook import read_workbook

    if kind == "workbook":
        grids = read_workbook(name, data, found.warnings)
    else:
        grids = [read_delimited(name, data, options.encoding, found.warnings)]
    tables = [lay_out(grid, options.layouts.get(grid.name, Layout())) for grid in grids]
    if any(table.having("id") and not table.skipped for table in tables):
        for table in tables:
            if not table.having("id") and table.grid.name not in options.layouts:
                table.skipped = True
                message = (
                    f"{table.grid.name}: the sheet has no header with a column of ids, and was not read."
                )
                found.warnings.append(Fault("sheet", message))
    for table in tables:
        if not table.lines and not table.faults and not table.skipped and len(tables) == 1:
            table.refuse("there are no rows below the header")
    found.tables += [table.view() for table in tables]
    return [table for table in tables if not table.skipped]
