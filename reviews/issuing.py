"""Settling a review's status, and freezing what was approved."""

from datetime import datetime

import msgspec
from django.utils import timezone

import hazardtree
from analysis.models import Queue
from analysis.workers import broker
from audit.acts import Act
from audit.log import record
from hazardtree.issued.download import LOGO
from hazardtree.issued.record import Accepted, EarlierIssue, Record, Signer, build, digest, write_record
from hazardtree.model.faults import Fault
from libraries.notices import unreviewed_changes
from reviews.lookup import control_of, issues
from reviews.models import UNDER_WAY, Concern, DocumentControl, Issue, Review, Reviewer
from reviews.tally import Tally


def settle(review: Review) -> None:
    """The only way to "approved". Call it under the project's lock, after a decision or new figures.

    The status, the fingerprint and the order for the PDF are stored together or not at all.
    """
    if review.status not in UNDER_WAY:
        return
    tally = Tally(review)
    if tally.all_approve and not tally.hindrance:
        review.status = "approved"
        _issue(tally)
    elif any(tally.state_of(each) == "changes-requested" for each in tally.reviewers):
        review.status = "changes-requested"
    else:
        review.status = "open"
    review.save(update_fields=["status"])


def _issue(tally: Tally) -> None:
    review, now = tally.review, timezone.now()
    last, control = issues().filter(project=review.project).last(), control_of(review.project)
    number = last.number + 1 if last else 1
    written = write_record(record_of(tally, control, number, now))
    issue = Issue.objects.create(
        review=review,
        project=review.project,
        number=number,
        created=now,
        fingerprint=digest(written),
        record=written,
        logo=control.logo,
        concern=_concern(tally),
    )
    review.printings.only("pk").delete()
    review.printings.create(author=review.author, queue=Queue.REPORTS, form="issue")
    broker.wake(Queue.REPORTS)
    detail = f"Issue {number}, of revision {review.revision}, with the fingerprint {issue.fingerprint}"
    last_approval = max(tally.decisions.values(), key=lambda each: each.pk)
    record(Act.REPORT_ISSUED, last_approval.author, project=review.project, detail=detail)


def _concern(tally: Tally) -> Concern:
    assert tally.findings
    summaries = [top.summary for top in tally.findings.tops if top.summary]
    verdicts = {each.verdict for summary in summaries for each in (summary, *summary.consequences.values())}
    if "exceeds" in verdicts:
        return "exceeds"
    if "undecided" in verdicts:
        return "undecided"
    return "reservations" if tally.reservations else ""


def record_of(tally: Tally, control: DocumentControl, number: int | None, time: datetime) -> Record:
    """Without a `number` it is a draft's."""
    review, author = tally.review, tally.review.author
    accepted = [(each, tally.accepted[each.key]) for each in tally.reservations if each.key in tally.accepted]
    logo = {LOGO: digest(bytes(control.logo))} if control.logo else {}
    return Record(
        project=tally.findings.project if tally.findings else "",
        project_id=str(review.project_id),
        name=review.name,
        revision=review.revision,
        issue=number,
        time=time,
        company=control.company,
        document_number=control.number,
        paper=control.paper,
        prepared_by=Signer(author.display_name, author.username, review.created),
        approved_by=tuple(_signer(tally, each) for each in tally.reviewers),
        accepted=tuple(
            Accepted(each.tree, each.fault.message, step.text, step.author.display_name, step.time)
            for each, step in accepted
        ),
        notices=(*unreviewed_changes(author, review.project), *_hasty(tally)),
        earlier=tuple(map(_earlier, issues().filter(project=review.project))),
        version=hazardtree.__version__,
        build=build(),
        files=dict(sorted((tally.figures.digests | logo).items())),
    )


def _signer(tally: Tally, reviewer: Reviewer) -> Signer:
    user = reviewer.user
    if tally.state_of(reviewer) != "approved" or user.pk not in tally.able:
        return Signer(user.display_name, user.username, edited=reviewer.edited)
    approval = tally.decisions[user.pk]
    return Signer(user.display_name, user.username, approval.time, reviewer.edited, approval.text)


def _hasty(tally: Tally) -> list[Fault]:
    return [
        Fault("approved-early", f"{each.user.display_name} approved before these figures had been computed.")
        for each in tally.reviewers
        if tally.state_of(each) == "approved" and tally.came_before_figures(tally.decisions[each.user_id])
    ]


def _earlier(issue: Issue) -> EarlierIssue:
    """With the names as they were frozen."""
    frozen = msgspec.json.decode(issue.record, type=Record)
    names, withdrawn = tuple(each.name for each in frozen.approved_by), issue.review.status == "withdrawn"
    return EarlierIssue(
        issue.number, frozen.name, frozen.revision, frozen.time, names, issue.fingerprint, withdrawn
    )
