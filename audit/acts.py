"""What the log can say. An act is stored by its code, so a released name never changes."""

from enum import Enum
from typing import Literal

Kind = Literal["sign-in", "token", "account", "role", "export", "deletion", "approval", "administration"]


class Act(Enum):
    """Each has its kind, by which the log is filtered, and its wording."""

    SIGNED_IN = "sign-in", "Signed in"
    SIGN_IN_FAILED = "sign-in", "Failed to sign in"
    LOCKED_OUT = "sign-in", "Was locked out"
    SIGNED_OUT = "sign-in", "Signed out"

    TOKEN_CREATED = "token", "Created a token"
    TOKEN_REVOKED = "token", "Revoked a token"

    ACCOUNT_CREATED = "account", "Created an account"
    ACCOUNT_CHANGED = "account", "Changed an account"
    PASSWORD_CHANGED = "account", "Changed a password"
    PASSWORD_RESET = "account", "Reset a password"
    RESET_REQUESTED = "account", "Asked for a reset link"
    SECOND_FACTOR_ADDED = "account", "Set up a second factor"
    SECOND_FACTOR_REMOVED = "account", "Removed a second factor"
    RECOVERY_CODES_RENEWED = "account", "Renewed recovery codes"
    IDENTITY_LINKED = "account", "Linked single sign-on"
    IDENTITY_UNLINKED = "account", "Unlinked single sign-on"

    PROJECT_CREATED = "role", "Created a project"
    INVITED = "role", "Made an invitation"
    INVITED_BY_MAIL = "role", "Sent an invitation by mail"
    INVITATION_WITHDRAWN = "role", "Withdrew an invitation"
    JOINED = "role", "Accepted an invitation"
    ROLE_CHANGED = "role", "Changed a role"
    MEMBER_REMOVED = "role", "Removed a member"

    MODEL_EXPORTED = "export", "Exported a model"
    REPORT_DOWNLOADED = "export", "Downloaded a report"
    RESULTS_DOWNLOADED = "export", "Downloaded results"
    ISSUE_DOWNLOADED = "export", "Downloaded an issued report"
    LOG_DOWNLOADED = "export", "Downloaded the audit log"

    PROJECT_DELETED = "deletion", "Deleted a project"
    PROJECT_BROUGHT_BACK = "deletion", "Brought a project back"
    PROJECT_PURGED = "deletion", "Purged a project"
    ISSUE_PURGED = "deletion", "Purged an issued report"
    COMMENT_DELETED = "deletion", "Deleted a comment"
    VERSION_DELETED = "deletion", "Deleted a version's name"

    REVIEW_REQUESTED = "approval", "Asked for a review"
    REVIEW_APPROVED = "approval", "Approved a revision"
    CHANGES_REQUESTED = "approval", "Asked for changes"
    REVIEW_WITHDRAWN = "approval", "Withdrew a review"
    RESERVATION_ACCEPTED = "approval", "Accepted a reservation"
    REPORT_ISSUED = "approval", "Issued a report"

    ADMINISTRATOR_MADE = "administration", "Made an administrator"
    ADMINISTRATOR_UNMADE = "administration", "Took an administrator's rights"
    SUSPENDED = "administration", "Suspended an account"
    SHUT_OUT = "administration", "Shut an account out"
    LET_IN = "administration", "Let an account in again"
    RESET_LINK_MADE = "administration", "Made a reset link"
    SECOND_FACTOR_RESET = "administration", "Reset a second factor"
    POLICY_CHANGED = "administration", "Changed the rules of sign-in"
    RUN_CANCELLED = "administration", "Cancelled a run"
    TEST_MAIL_SENT = "administration", "Sent a test mail"
    HANDED_OVER = "administration", "Handed a project over"
    ERASED = "administration", "Erased personal details"

    def __init__(self, kind: Kind, wording: str) -> None:
        self.kind = kind
        self.wording = wording

    @property
    def code(self) -> str:
        return self.name.lower().replace("_", "-")


BY_CODE = {act.code: act for act in Act}
