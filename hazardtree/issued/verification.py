"""Checking a download: its files against the fingerprint, the PDF against the files, and the figures anew."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, Literal, NamedTuple

import msgspec

import hazardtree
from hazardtree.engine.monitor import Monitor
from hazardtree.formats.native import read_json
from hazardtree.issued import tops
from hazardtree.issued.checklist import obstacles, reservations
from hazardtree.issued.differences import differences
from hazardtree.issued.download import LOGO, MODEL, RECORD, REPORT, RESULTS, SUMS, sums_of
from hazardtree.issued.record import FORMAT, Record, build, digest
from hazardtree.issued.tops import Top
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.validation import validate

_SHOWN_DIFFERENCES = 5
_UNREADABLE = (msgspec.DecodeError, UnicodeError, RecursionError)
# Beyond Latin, Greek, Cyrillic and common signs, a report borrows the fonts of the machine that makes it.
_BORROWED_LETTER = re.compile("[^\x00-\u052f\u1e00-\u22ff]")


class Check(NamedTuple):
    outcome: Literal["agrees", "differs", "not checked"]
    subject: str
    finding: str


class _Format(msgspec.Struct):
    format: str


class Verification:
    """Raises `InputError` for files that are not an issue's at all, or are of a later format."""

    def __init__(self, files: Mapping[str, bytes]) -> None:
        if not {RECORD, SUMS} & files.keys():
            raise InputError(Fault("file", f"This is not the download of an issue: it has no {RECORD}."))
        self.files = files
        self.fingerprint = digest(files[RECORD]) if RECORD in files else ""

    @cached_property
    def record(self) -> Record | None:
        try:
            stated = msgspec.json.decode(self.files.get(RECORD, b""), type=_Format).format
            if stated != FORMAT and re.fullmatch(r"hazardtree-issue/\d+", stated):
                raise InputError(
                    Fault("format", f'The record has the format "{stated}". Upgrade to check it.')
                )
            return msgspec.json.decode(self.files[RECORD], type=Record)
        except _UNREADABLE:
            return None

    def checks(self, monitor: Monitor, expected: str = "", compute: bool = True) -> Iterator[Check]:
        """`expected` is the start of the fingerprint, as it is known from elsewhere."""
        if expected:
            same = self.fingerprint.startswith(expected)
            yield _check(
                same, "Fingerprint", "It is the one that you gave.", "It is not the one that you gave."
            )
        if not (record := self.record):
            yield Check("differs", RECORD, "It is missing, or cannot be read.")
            return
        of_files = list(self._files(record))
        yield from of_files
        if any(each.outcome == "differs" for each in of_files):
            yield Check("not checked", "Figures", "The files are not those that were issued.")
            return
        try:
            self._read()
        except (*_UNREADABLE, InputError, KeyError) as error:
            yield Check("differs", "Model and results", f"They cannot be read: {error}")
            return
        approval = self._approval(record)
        yield approval
        if approval.outcome == "differs":
            return
        if not compute:
            yield Check("not checked", "Figures and pages", "Nothing was computed or typeset again.")
            return
        figures = list(self._figures(monitor))
        yield from figures
        yield self._pages(record, sound=all(each.outcome == "agrees" for each in figures))

    def _files(self, record: Record) -> Iterator[Check]:
        files, changed = self.files, "It has been changed."
        for name in sorted({REPORT, SUMS, MODEL, RESULTS, *record.files} - files.keys()):
            yield Check("differs", name, "It is missing.")
        for name in sorted(files.keys() - {REPORT, RECORD, SUMS, *record.files}):
            yield Check("differs", name, "It has been added, and is no part of the issue.")
        for name, frozen in record.files.items():
            if name in files:
                yield _check(digest(files[name]) == frozen, name, "The fingerprint covers it.", changed)
        if REPORT in files:
            yield _check(
                self.fingerprint.encode() in files[REPORT],
                REPORT,
                "It carries the fingerprint of the record.",
                "It does not carry the fingerprint of the record. One of the two was changed or swapped.",
            )
        if SUMS in files:
            listed = files[SUMS].splitlines()
            others = [line[66:].decode() for line in sums_of(files).splitlines() if line not in listed]
            complaint = f"It has another sum, or none, for {', '.join(others)}." if others else changed
            yield _check(
                files[SUMS] == sums_of(files), SUMS, "Each file has the sum that is listed.", complaint
            )

    def _read(self) -> None:
        self._model = read_json(MODEL, self.files[MODEL]).model
        validate(self._model)
        self._tops = msgspec.json.decode(self.files[RESULTS], type=list[Top])

    def _approval(self, record: Record) -> Check:
        """A server never writes a record that fails this."""
        accepted = {(each.tree, each.message) for each in record.accepted}
        approvers = {each.username for each in record.approved_by}
        complaints = {
            "The results leave out a part of the model.": [each.tree for each in self._tops]
            != list(tops.subjects(self._model)),
            "A figure is missing.": any(obstacles(self._tops)) or not all(each.result for each in self._tops),
            "A reservation was not accepted.": any(
                (each.tree, each.fault.message) not in accepted for each in reservations(self._tops)
            ),
            "It lacks a second person's approval.": not approvers
            or record.prepared_by.username in approvers
            or not all(each.time for each in record.approved_by),
        }
        found = " ".join(complaint for complaint, holds in complaints.items() if holds)
        sound = "A second person approved. Every top has a figure, and no reservation is left unaccepted."
        return _check(not found, "Approval", sound, found)

    def _figures(self, monitor: Monitor) -> Iterator[Check]:
        # As they were written: today's structs would drop a key that they no longer know.
        written: list[dict[str, Any]] = msgspec.json.decode(self.files[RESULTS])
        same_build = bool(self.record and self.record.build == build())
        for done, (top, frozen) in enumerate(zip(self._tops, written, strict=True)):
            assert top.result
            among = tops.OneOfMany(monitor, top.name, done / len(written))
            again = tops.compute(tops.part_for(self._model, top.tree), top, top.result.settings, among)
            if again.result is None:
                yield Check("differs", top.name, f"It is now refused: {InputError(again.refused)}")
                continue
            now = msgspec.json.decode(msgspec.json.encode(again.result))
            found = list(differences(frozen["result"], now, wording=same_build))
            more = len(found) - _SHOWN_DIFFERENCES
            lines = [*found[:_SHOWN_DIFFERENCES], *([f"and {more:,} more"] if more > 0 else [])]
            complaint = "\n".join([f"Computed again by version {hazardtree.__version__}:", *lines])
            yield _check(not found, top.name, "Computed again, with the same results.", complaint)

    def _pages(self, record: Record, sound: bool) -> Check:
        from hazardtree.issued.printing import print_report  # Loads the typesetter.

        subject, advice = "Pages of the PDF", "Compare its SHA-256 with the one on the review's page."
        if not sound:
            return Check("not checked", subject, f"The figures differ. {advice}")
        again = print_report(record, self._model, self._tops, self.files.get(LOGO), self.fingerprint)
        if again == self.files[REPORT]:
            return Check("agrees", subject, "Typeset again from the frozen files, to the very same bytes.")
        if record.build != build():
            cause = f"Another build of Hazardtree ({record.version}) typeset it"
        elif _BORROWED_LETTER.search((self.files[MODEL] + self.files[RECORD]).decode(errors="replace")):
            cause = "It has letters that depend on a machine's own fonts"
        else:
            return Check("differs", subject, f"The frozen files give another PDF. {advice}")
        finding = f"{cause}, so a PDF that was forged along with {SUMS} would not be noticed. {advice}"
        return Check("not checked", subject, finding)


def _check(holds: bool, subject: str, agreement: str, complaint: str) -> Check:
    return Check("agrees", subject, agreement) if holds else Check("differs", subject, complaint)
