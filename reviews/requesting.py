"""Asking for a review."""

import zlib
from uuid import UUID

import msgspec
from django.db import transaction

from accounts.models import User
from analysis.models import ACTIVE, Queue
from analysis.workers import broker
from api.errors import Refusal, invalid
from audit.acts import Act
from audit.log import record
from hazardtree.formats.native import write_json
from hazardtree.issued.download import MODEL
from hazardtree.issued.record import digest
from hazardtree.methods.settings import Settings
from hazardtree.methods.workload import is_long
from hazardtree.model.project import Model
from reviews import steps, telling
from reviews.models import UNDER_WAY, Figures, Review
from reviews.payloads import NewReview
from reviews.tally import able_to_review
from trees.access import get_project, lock_project
from trees.models import Project
from trees.snapshots import load_model

MOST_UNDER_WAY = 50
MOST_COMPUTING = 30
_FEW_TREES = 20


def request_review(user: User, project_id: UUID, asked: NewReview) -> Review:
    project = get_project(user, project_id, "editor")
    if project.is_library:
        raise Refusal(409, "library", "A library has no figures to issue. Review a project that uses it.")
    if not (name := " ".join(asked.name.split())):
        raise invalid("name", "A review needs a name, such as “Preliminary design”.")
    revision = project.revision if asked.revision is None else asked.revision
    if not 1 <= revision <= project.revision:
        raise invalid("revision", f"The project has the revisions 1 to {project.revision} only.")
    # All that takes time is done before the lock, so that no edit waits for it.
    editors = _editors(project, revision, _reviewers(user, project, asked.reviewers))
    figures = _figures(user, load_model(project, revision), asked)
    with transaction.atomic():
        project = lock_project(user, project_id, "editor")
        reviewers = _reviewers(user, project, asked.reviewers)
        replaced = _replace(user, project, asked.replaces) if asked.replaces else None
        _check_room(user, project)
        figures.review = review = project.reviews.create(
            revision=revision,
            name=name,
            description=asked.description.strip(),
            author=user,
            replaces=replaced,
        )
        for each in reviewers:
            review.reviewers.create(user=each, edited=each.pk in editors)
        figures.save(force_insert=True)
        broker.wake(figures.queue)
        record(Act.REVIEW_REQUESTED, user, project=project, detail=f"Revision {revision}")
        telling.of_request(review, reviewers)
    return review


def _reviewers(user: User, project: Project, usernames: list[str]) -> list[User]:
    able = {each.user.username: each.user for each in able_to_review(project).select_related("user")}
    names = list(dict.fromkeys(map(User.normalize_username, usernames)))
    if user.username in names:
        raise invalid("reviewers", "Nobody reviews their own request. Name other members.")
    if stranger := [name for name in names if name not in able]:
        message = (
            f'"{stranger[0]}" cannot review: that needs an active member of this project, with the role '
            "reviewer or a higher one."
        )
        raise invalid("reviewers", message)
    return [able[name] for name in names]


def _editors(project: Project, revision: int, among: list[User]) -> set[int]:
    """To create a project is to edit it, unless it began empty."""
    changes = project.changes.filter(revision__lte=revision, author__in=among)
    editors = set(changes.exclude(revision=1).values_list("author", flat=True).distinct())
    if (creation := changes.filter(revision=1).first()) and creation.author_id not in editors:
        first = load_model(project, 1)
        if first.events or first.event_trees:
            editors.add(creation.author_id)
    return editors


def _figures(user: User, model: Model, asked: NewReview) -> Figures:
    settings = [Settings(tree=tree.id) for tree in model.trees] + [Settings(sequences=True)] * bool(
        model.initiators
    )
    long = len(settings) > _FEW_TREES or any(is_long(model, each) for each in settings)
    file = write_json(model)
    return Figures(
        author=user,
        queue=Queue.LONG if long else Queue.SHORT,
        depth=msgspec.json.encode(asked.depth).decode(),
        model=zlib.compress(file),
        digests={MODEL: digest(file)},
    )


def _replace(user: User, project: Project, review_id: UUID) -> Review:
    """One that is under way is withdrawn, which takes the right to do so."""
    old = project.reviews.filter(pk=review_id).first()
    if old is None or old.status == "approved":
        raise invalid("replaces", "Only a review of this project that is not approved can be replaced.")
    if old.status in UNDER_WAY:
        steps.withdraw(user, old.pk, "Replaced by a new review.")
    return old


def _check_room(user: User, project: Project) -> None:
    if project.reviews.filter(status__in=UNDER_WAY).count() >= MOST_UNDER_WAY:
        message = f"The project has {MOST_UNDER_WAY} reviews under way, which is the limit. Withdraw one."
        raise Refusal(429, "too-many-reviews", message)
    if Figures.objects.filter(author=user, status__in=ACTIVE).count() >= MOST_COMPUTING:
        message = f"The figures of {MOST_COMPUTING} reviews of yours are being computed, which is the limit."
        raise Refusal(429, "too-many-reviews", message)
