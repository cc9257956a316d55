"""Reviews, issues and approvals as the routes give them."""

from collections import defaultdict
from typing import Any

import msgspec
from django.db.models import QuerySet

from accounts.payloads import Person
from analysis.models import Job
from analysis.workers.queues import places_in_line
from hazardtree.issued.checklist import MOST_LISTED, Item, Items
from hazardtree.issued.tops import Depth
from libraries.notices import unreviewed_changes
from reviews.lookup import issue_of, issues
from reviews.models import UNDER_WAY, Issue, Review, Reviewer, Step
from reviews.payloads import (
    Approval,
    IssueEntry,
    JobState,
    ReviewDetail,
    ReviewEntry,
    ReviewerEntry,
    StepEntry,
)
from reviews.tally import Tally
from trees.comments import shown_threads
from trees.models import Project

_EXCERPT = 200


def entry_of(review: Review) -> ReviewEntry:
    return ReviewEntry(**_fields(Tally(review), issue_of(review)))


def detail_of(review: Review) -> ReviewDetail:
    tally, issue, under_way = Tally(review), issue_of(review), review.status in UNDER_WAY
    standing = issues().filter(project=review.project, review__status="approved")
    if issue:
        earlier = standing.filter(number__lt=issue.number)
    else:
        earlier = standing if under_way else standing.filter(created__lt=review.created)
    printing = review.printings.filter(form="issue").first()
    open_keys = {each.key for each in tally.unaccepted}
    reasons = Step.objects.filter(review__project=review.project, kind="accept").values_list(
        "reservation", "text"
    )
    return ReviewDetail(
        **_fields(tally, issue),
        description=review.description,
        depth=msgspec.json.decode(tally.figures.depth, type=Depth),
        replaces=review.replaces_id,
        replaced_revision=review.replaces.revision if review.replaces else None,
        replaced_by=review.successors.order_by("created").values_list("pk", flat=True).last(),
        previous=_issue(earlier.last()),
        superseded_by=_issue(standing.filter(number__gt=issue.number).last() if issue else None),
        hindrance=tally.hindrance if under_way else None,
        figures=job_state(tally.figures),
        findings=tally.findings,
        printing=job_state(printing) if printing else None,
        accepted={key: _step(step) for key, step in tally.accepted.items()},
        earlier_reasons={key: text for key, text in (reasons if open_keys else ()) if key in open_keys},
        open_threads=_open_threads(review.project) if under_way else Items(0, []),
        notices=unreviewed_changes(review.author, review.project) if under_way else [],
        steps=[_step(each) for each in tally.steps],
    )


def job_state(job: Job) -> JobState:
    state = {"status": str(job.status), "error": job.error, "place": places_in_line([job]).get(job.pk)}
    return msgspec.convert(state | getattr(job, "progress", {}), JobState)


def approvals(projects: QuerySet[Project]) -> list[Approval]:
    keys = projects.values("pk")
    latest = {each.project_id: each for each in issues().filter(project__in=keys, review__status="approved")}
    under_way = defaultdict(list)
    open_reviews = Review.objects.filter(project__in=keys, status__in=UNDER_WAY).order_by("created")
    for project, review in open_reviews.values_list("project", "pk"):
        under_way[project].append(review)
    found = []
    for project, revision in projects.values_list("pk", "revision"):
        approval = Approval(project, revision, "unapproved", _issue(latest.get(project)), under_way[project])
        if approval.issue:
            approval.stands = "approved" if approval.issue.revision == revision else "changed"
        found.append(approval)
    return found


def _fields(tally: Tally, issue: Issue | None) -> dict[str, Any]:
    review = tally.review
    return {
        **{name: getattr(review, name) for name in ("id", "name", "revision", "created")},
        # The review may have been read just before the approval that made this issue.
        "status": "approved" if issue and review.status in UNDER_WAY else review.status,
        "project": review.project_id,
        "author": Person.of(review.author),
        "reviewers": [_reviewer(tally, each) for each in tally.reviewers],
        "fingerprint": issue.fingerprint if issue else None,
        "issue": _issue(issue),
    }


def _reviewer(tally: Tally, reviewer: Reviewer) -> ReviewerEntry:
    decision = tally.decisions.get(reviewer.user_id)
    able = tally.review.status not in UNDER_WAY or reviewer.user_id in tally.able
    time = decision.time if decision else None
    return ReviewerEntry(Person.of(reviewer.user), tally.state_of(reviewer), time, able, reviewer.edited)


def _step(step: Step) -> StepEntry:
    return StepEntry(step.pk, step.kind, Person.of(step.author), step.time, step.text, step.reservation)


def _issue(issue: Issue | None) -> IssueEntry | None:
    if issue is None:
        return None
    review = issue.review
    return IssueEntry(
        issue.number,
        review.pk,
        review.name,
        review.revision,
        issue.created,
        issue.fingerprint,
        issue.pdf_digest,
        issue.concern,
    )


def _open_threads(project: Project) -> Items:
    threads = shown_threads(project).filter(resolved=None).order_by("pk")
    listed = [
        Item(thread.kind, thread.key, first.text[:_EXCERPT])
        for thread in threads.prefetch_related("comments")[:MOST_LISTED]
        for first in thread.comments.all()[:1]
    ]
    return Items(threads.count(), listed)
