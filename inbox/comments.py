"""Who hears of a comment: those that it mentions, and those who have written in its thread."""

from accounts.models import User
from hazardtree.model.messages import kind_words
from inbox.mentions import mentioned
from inbox.models import NoticeKind
from inbox.telling import retract, reword, tell
from trees.models import Comment, Project


def tell_of_comment(project: Project, comment: Comment, is_new: bool, **_: object) -> None:
    """An edit tells only those that it newly mentions."""
    thread = comment.thread
    place = f"the {kind_words(thread.kind)} {thread.key}"
    told: list[tuple[list[User], NoticeKind, str]]
    told = [(mentioned(project, comment.text), "mention", f"mentioned you on {place}")]
    if is_new:
        writers = [each.author for each in thread.comments.select_related("author").defer("text")]
        told.append((writers, "reply", f"replied on {place}"))
    else:
        reword(_source(comment), comment.text)
    for users, kind, deed in told:
        tell(
            users,
            kind,
            actor=comment.author,
            project=project,
            deed=deed,
            page=f"comments?thread={thread.pk}",
            text=comment.text,
            source=_source(comment),
        )


def retract_comment(comment: Comment, **_: object) -> None:
    retract(_source(comment))


def _source(comment: Comment) -> str:
    return f"comment:{comment.pk}"
