"""The report that a record, its model and its figures give."""

from collections.abc import Sequence
from datetime import datetime
from typing import Literal

from hazardtree.issued.checklist import loose_gaps
from hazardtree.issued.record import Record, Signer
from hazardtree.issued.tops import Top
from hazardtree.model.faults import InputError
from hazardtree.model.project import Model
from hazardtree.report.options import ReportOptions
from hazardtree.report.rendering import render_study
from hazardtree.report.study import Acceptance, Analysed, DocumentControl, EarlierIssue, Failed, Person, Study


def print_report(
    record: Record,
    model: Model,
    tops: Sequence[Top],
    logo: bytes | None,
    fingerprint: str = "",
    format: Literal["pdf", "docx"] = "pdf",
) -> bytes:
    """Without a `fingerprint` it is marked as a draft. Nothing but the arguments goes into it."""
    earlier = tuple(
        EarlierIssue(
            str(each.issue),
            _day(each.time),
            each.revision,
            each.name,
            each.approved_by,
            each.fingerprint,
            withdrawn=each.withdrawn,
        )
        for each in record.earlier
    )
    study = Study(
        name=record.name,
        revision=record.revision,
        date=_day(record.time),
        tops=tuple(_top(each, record) for each in tops),
        prepared=_person(record.prepared_by),
        checkers=tuple(map(_person, record.approved_by)),
        control=DocumentControl(
            record.company, record.document_number, str(record.issue or ""), logo, earlier
        ),
        fingerprint=fingerprint,
        notices=(*record.notices, *loose_gaps(model, tops)),
    )
    return render_study(model, study, ReportOptions(paper=record.paper, format=format)).data


def _top(top: Top, record: Record) -> Analysed | Failed:
    if top.result is None:
        return Failed(top.name, str(InputError(top.refused)))
    accepted = {
        each.message: Acceptance(each.reason, each.by, _day(each.time))
        for each in record.accepted
        if each.tree == top.tree
    }
    return Analysed(top.result, accepted)


def _person(signer: Signer) -> Person:
    date = f"{signer.time:%Y-%m-%d %H:%M} UTC" if signer.time else ""
    return Person(signer.name, date, signer.edited, signer.comment)


def _day(time: datetime) -> str:
    return time.date().isoformat()
