"""How users appear in answers, and what a new account needs."""

from typing import Annotated

from msgspec import Meta, Struct

from accounts.models import User
from api.decoding import Body

Name = Annotated[str, Meta(max_length=150)]
Secret = Annotated[str, Meta(max_length=1000)]


class Person(Struct, frozen=True):
    """`name` is the name to show: the full name, or else the user name."""

    id: int
    username: str
    name: str

    @classmethod
    def of(cls, user: User) -> "Person":
        return cls(user.pk, user.username, user.display_name)


class Account(Struct):
    id: int
    username: str
    name: str
    is_admin: bool
    is_active: bool

    @classmethod
    def of(cls, user: User) -> "Account":
        return cls(user.pk, user.username, user.display_name, user.is_admin, user.is_active)


class Confirmed(Body):
    """`password` is needed if the account signs in with one."""

    password: Secret = ""


class LinkToken(Body):
    """`token` is the part of the link after the `#`."""

    token: Secret


class NewAccount(Body):
    """`token` is the part of the link after the `#`."""

    token: Secret
    username: Name
    password: Secret
    name: Name = ""
