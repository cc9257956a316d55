"""What a report must say of entries that have changed since its leaves took them."""

from accounts.models import User
from analysis.models import Edition
from hazardtree.model.faults import Fault
from hazardtree.model.messages import quoted
from libraries.following import links_of
from libraries.models import FollowedEntry
from trees.models import Project


def changes_not_in_report(user: User, edition: Edition, **_: object) -> list[Fault]:
    return unreviewed_changes(user, edition.run.project)


def unreviewed_changes(user: User, project: Project) -> list[Fault]:
    """A report goes to readers who never see the notice in the project."""
    if not FollowedEntry.objects.filter(project=project).exists():
        return []
    entries = [link.entry for link in links_of(user, project) if link.state in ("changed", "withdrawn")]
    message = (
        "On the day of this report, these library entries had changed or been withdrawn, and the project "
        f"had not reviewed that: {quoted(entries)}. Their leaves have the numbers as they were taken."
    )
    return [Fault("library-changed", message)] if entries else []
