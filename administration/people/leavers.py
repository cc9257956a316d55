"""What follows in the projects when an account is shut out, and handing its projects over."""

from collections.abc import Collection
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from accounts.links import LINKING
from accounts.models import User
from accounts.users import end_sessions, locked
from analysis.models import Report, Run, Status
from analysis.payloads import Failure
from analysis.workers import claims
from api.errors import Refusal, invalid
from audit.acts import Act
from audit.log import record
from audit.models import Entry
from inbox.telling import tell
from trees.access import wait_for_writers
from trees.live.broadcast import announce
from trees.members import take_out
from trees.models import Invitation, Member


def memberships(user: User) -> QuerySet[Member]:
    """In the order in which their projects are locked."""
    return Member.objects.filter(user=user).select_related("project", "user").order_by("project_id")


def end_their_work(user: User, **_: object) -> None:
    """What others wait for goes on: a run that counts against a colleague, and all of a review."""
    Invitation.objects.filter(author=user).delete()
    reason = Failure("cancelled", "Cancelled, since the account that asked for it was shut out.")
    for jobs in (Run.objects.filter(Q(sponsor=None) | Q(sponsor=user)), Report.objects.all()):
        claims.end(jobs.filter(author=user), Status.CANCELLED, reason)


def void_their_links(user: User, **_: object) -> None:
    """An administrator may have kept a link that they made for a colleague, and it opens that account."""
    recent = Entry.objects.filter(time__gt=timezone.now() - LINKING.lifetime)
    uses = recent.filter(act=(Act.IDENTITY_LINKED if settings.SSO_ONLY else Act.PASSWORD_RESET).code)
    unused = recent.filter(act=Act.RESET_LINK_MADE.code, actor=user).exclude(
        Exists(uses.filter(actor=OuterRef("person"), pk__gt=OuterRef("pk")))
    )
    for colleague in User.objects.filter(pk__in=unused.values("person")).order_by("pk"):
        end_sessions(colleague)


def show_to_colleagues(user: User, **_: object) -> None:
    for member in memberships(user):
        announce(member.project, "members")


def require_shut_out(user: User) -> None:
    """Else an administrator could take a colleague's project, and the colleague not notice."""
    if locked(user).is_active:
        raise Refusal(409, "not-shut-out", "Shut this account out first.")


@transaction.atomic
def hand_over(admin: User, leaver: User, successor_id: int, project_ids: Collection[UUID] | None) -> None:
    """The successor takes the leaver's place as an owner of these projects, or of all that they own."""
    require_shut_out(leaver)
    successor = User.objects.filter(pk=successor_id, is_active=True).first()
    if successor is None:
        raise invalid("to", "The new owner must be an account that may sign in.")
    owned = memberships(leaver).filter(role="owner")
    chosen = sorted(set(owned.values_list("project_id", flat=True) if project_ids is None else project_ids))
    for project_id in chosen:
        wait_for_writers(project_id)
        member = owned.filter(project=project_id).first()
        if member is None:
            raise invalid("projects", f"This account does not own the project {project_id}, or no longer.")
        project = member.project
        project.members.update_or_create(user=successor, defaults={"role": "owner"})
        record(Act.HANDED_OVER, admin, person=successor, project=project, detail="To its new owner")
        take_out(admin, project, member)
        deed = f"handed this {'library' if project.is_library else 'project'} over to you"
        tell([successor], "handover", actor=admin, project=project, deed=deed)
