from trees.models.comments import Comment, Thread
from trees.models.history import Change, EditRow, LongText, Version
from trees.models.parts import TABLES, EventRow, Input, Mention
from trees.models.projects import ROLES, Invitation, Member, Project, Role

__all__ = [
    "ROLES",
    "TABLES",
    "Change",
    "Comment",
    "EditRow",
    "EventRow",
    "Input",
    "Invitation",
    "LongText",
    "Member",
    "Mention",
    "Project",
    "Role",
    "Thread",
    "Version",
]
