"""Where a review stands, as its steps, its figures and the project's members have it. It writes nothing."""

from functools import cached_property

import msgspec
from django.db.models import QuerySet

from analysis.models import ACTIVE, Status
from hazardtree.issued.checklist import Reservation
from hazardtree.methods.verdict.rule import RULES
from hazardtree.model.faults import Fault
from hazardtree.model.numbers import counted
from reviews.models import Figures, Review, Reviewer, Step
from reviews.payloads import Findings, ReviewerState
from trees.models import ROLES, Member, Project

COMPUTING = "computing"


def able_to_review(project: Project) -> QuerySet[Member]:
    return project.members.filter(role__in=ROLES[ROLES.index("reviewer") :], user__is_active=True)


def figures_of(review: Review) -> Figures:
    return Figures.objects.defer("model", "results").get(review=review)


class Tally:
    """To act on one, make it under the project's lock."""

    def __init__(self, review: Review) -> None:
        self.review = review
        self.reviewers = list(review.reviewers.select_related("user"))
        self.steps = list(review.steps.select_related("author"))
        self.decisions = {s.author_id: s for s in self.steps if s.kind in ("approve", "request-changes")}
        self.accepted = {s.reservation: s for s in self.steps if s.kind == "accept"}
        self.last_news = max((s.pk for s in self.steps if s.kind in ("accept", "recompute")), default=0)

    @cached_property
    def figures(self) -> Figures:
        return figures_of(self.review)

    @cached_property
    def findings(self) -> Findings | None:
        done = self.figures.status == Status.DONE
        return msgspec.json.decode(self.figures.findings, type=Findings) if done else None

    @cached_property
    def able(self) -> set[int]:
        return set(able_to_review(self.review.project).values_list("user", flat=True))

    @property
    def reservations(self) -> list[Reservation]:
        return self.findings.checklist.reservations if self.findings else []

    @cached_property
    def unaccepted(self) -> list[Reservation]:
        return [each for each in self.reservations if each.key not in self.accepted]

    @property
    def is_outdated(self) -> bool:
        return self.figures.status == Status.DONE and self.figures.rules != RULES

    def state_of(self, reviewer: Reviewer) -> ReviewerState:
        """An approval is of the reservations and reasons that were there when it was given."""
        decision = self.decisions.get(reviewer.user_id)
        if decision is None:
            return "waiting"
        if decision.kind == "request-changes":
            return "changes-requested"
        return "lapsed" if decision.pk < self.last_news or self.unaccepted else "approved"

    def came_before_figures(self, decision: Step) -> bool:
        return self.figures.finished is None or decision.time < self.figures.finished

    @property
    def all_approve(self) -> bool:
        return all(self.state_of(each) == "approved" and each.user_id in self.able for each in self.reviewers)

    @property
    def hindrance(self) -> Fault | None:
        """What keeps the review from being approved, whatever its reviewers say."""
        if self.figures.status in ACTIVE:
            return Fault(COMPUTING, "The figures are still being computed.")
        if not self.findings:
            cause = (self.figures.error or {}).get("message", "")
            return Fault("no-figures", f"The figures could not be computed. {cause}".strip())
        if self.is_outdated:
            message = "The figures come from rules that an upgrade has since corrected. Compute them again."
            return Fault("outdated", message)
        if obstacles := self.findings.checklist.obstacles.listed:
            first = ": ".join(filter(None, (obstacles[0].top, obstacles[0].text)))
            return Fault("unfinished", f"The study lacks a figure. {first} Mend that, and ask again.")
        if self.unaccepted:
            message = (
                f"The study has {counted(len(self.unaccepted), 'reservation')} that nobody has accepted. "
                "Each must be mended in a new revision, or accepted with a reason."
            )
            return Fault("reservations", message)
        return None
