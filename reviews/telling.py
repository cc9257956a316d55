"""Who is told what of a review."""

from collections.abc import Iterable

from accounts.models import User
from inbox.mentions import mentioned
from inbox.models import NoticeKind
from inbox.notices import mark_answered
from inbox.telling import tell
from reviews.models import Review, Step, StepKind
from trees.live.broadcast import announce

_DISCUSSION = "?view=discussion"

_DEEDS: dict[StepKind, tuple[NoticeKind, str]] = {
    "comment": ("reply", "commented on the review “{}”"),
    "accept": ("reply", "accepted a reservation in the review “{}”"),
    "recompute": ("reply", "had the figures of the review “{}” computed again"),
    "approve": ("decision", "approved the review “{}”"),
    "request-changes": ("decision", "asked for changes in the review “{}”"),
    "withdraw": ("decision", "withdrew the review “{}”"),
}


def of_request(review: Review, reviewers: list[User]) -> None:
    said = review.author, review.description, _request(review)
    _tell(review, reviewers, "request", "asked you to review “{}”", *said)
    _tell_mentioned(review, *said)
    announce(review.project, "reviews")


def of_step(step: Step) -> None:
    """A reason is news only to those whose approval it undoes. A long checklist must not flood inboxes."""
    review, said = step.review, (step.author, step.text, f"review-step:{step.pk}")
    # What a comment or a mention says is only in the discussion.
    _tell_mentioned(review, *said, _DISCUSSION)
    kind, deed = _DEEDS[step.kind]
    if step.kind in ("approve", "request-changes"):
        mark_answered(step.author, _request(review))
    if step.kind == "accept":
        earlier = review.steps.filter(time__lt=step.time)
        since = earlier.filter(kind="accept").values_list("pk", flat=True).last() or 0
        told = [each.author for each in earlier.filter(kind="approve", pk__gt=since).select_related("author")]
        deed += ", so it needs your approval again"
    else:
        told = _taking_part(review)
    if step.kind == "approve" and review.status == "approved":
        deed += ", which is now issued"
    _tell(review, told, kind, deed, *said, _DISCUSSION if step.kind == "comment" else "")
    announce(review.project, "reviews")


def _request(review: Review) -> str:
    return f"review:{review.pk}"


def _taking_part(review: Review) -> list[User]:
    rows = (*review.reviewers.values_list("user"), *review.steps.values_list("author"), (review.author_id,))
    return list(User.objects.filter(pk__in={pk for (pk,) in rows}))


def _tell_mentioned(review: Review, actor: User, text: str, source: str, view: str = "") -> None:
    _tell(
        review,
        mentioned(review.project, text),
        "mention",
        "mentioned you in the review “{}”",
        actor,
        text,
        source,
        view,
    )


def _tell(
    review: Review,
    users: Iterable[User],
    kind: NoticeKind,
    deed: str,
    actor: User,
    text: str,
    source: str,
    view: str = "",
) -> None:
    page, deed = f"reviews/{review.pk}{view}", deed.format(review.name)
    tell(users, kind, actor=actor, project=review.project, deed=deed, page=page, text=text, source=source)
