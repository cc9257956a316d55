"""What travels on the socket `/ws/projects/{id}/`, as JSON text."""

from typing import Literal

from msgspec import Struct

from accounts.payloads import Person
from api.published import PUBLISHED
from trees.changes.patches import AppliedChange
from trees.models import Role

Topic = Literal["comments", "members", "reviews", "versions"]

SIGNED_OUT = 4401
NO_ACCESS = 4404


class StateMessage(Struct, tag="state"):
    """Sent first, every few seconds, and in answer to a ping. A client that is behind catches up."""

    revision: int
    role: Role


class ChangeMessage(Struct, tag="change"):
    """These can be lost or come out of order. A very large change is announced by a state message only."""

    change: AppliedChange


class Presence(Struct):
    connection: str
    user: Person
    selection: list[str]


class PresenceMessage(Struct, tag="presence"):
    """All other connections to this project. One user may have several."""

    people: list[Presence]


class NoticeMessage(Struct, tag="notice"):
    """This list has changed, and can be fetched again."""

    topic: Topic


class SelectMessage(Struct, tag="select"):
    """The ids of the events that this client has selected."""

    events: list[str]


class PingMessage(Struct, tag="ping"):
    pass


ServerMessage = StateMessage | ChangeMessage | PresenceMessage | NoticeMessage
ClientMessage = SelectMessage | PingMessage

PUBLISHED.update(ServerMessage=ServerMessage, ClientMessage=ClientMessage)
