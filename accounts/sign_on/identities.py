"""Which account belongs to whom the provider vouches for.

An identity is the provider's issuer and its subject. A user name never links one. An address does so only
if both the provider and this server have verified it.
"""

import itertools
import re
from contextlib import suppress

from allauth.socialaccount.models import SocialAccount
from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from msgspec import Struct

from accounts.addresses import checked_address
from accounts.models import User
from accounts.sign_on.configuration import SignOn
from accounts.users import locked
from api.errors import Refusal
from audit.acts import Act
from audit.log import record
from hazardtree.model.faults import InputError


class Identity(Struct):
    subject: str
    username: str
    name: str
    email: str
    email_verified: bool

    @classmethod
    def cleaned(cls, subject: str, username: str, name: str, email: str, email_verified: bool) -> "Identity":
        try:
            email = checked_address(email)
        except InputError:
            email = ""
        wanted = User.normalize_username(username or email).partition("@")[0]
        username = "-".join(re.findall(r"[\w.+-]+", wanted))[:100] or "user"
        name = "".join(filter(str.isprintable, " ".join(name.split())))[:150]
        return cls(subject, username, name, email, email_verified and bool(email))

    @property
    def needs_invitation(self) -> bool:
        sign_on = configured()
        in_domain = self.email_verified and self.email.rpartition("@")[2] in sign_on.domains
        return not (sign_on.anyone or in_domain)


def configured() -> SignOn:
    if settings.SSO is None:
        raise Refusal(409, "no-sign-on", "Single sign-on is not set up on this server.")
    return settings.SSO


def stored() -> QuerySet[SocialAccount]:
    """The identities at today's provider."""
    rows: QuerySet[SocialAccount] = SocialAccount.objects.all()
    return rows.filter(provider=settings.SSO.issuer) if settings.SSO else rows.none()


@transaction.atomic
def account_of(identity: Identity) -> User | None:
    """It may be shut out."""
    if known := stored().filter(uid=identity.subject).select_related("user").first():
        return known.user
    if not identity.email_verified:
        return None
    users = User.objects.select_for_update(no_key=True)
    user = users.filter(email=identity.email, email_verified=True).first()
    if user is None or not user.is_active:
        return user
    # A company may give a leaver's address to someone new, who must not inherit the account.
    if stored().filter(user=user).exclude(uid=identity.subject).exists():
        return None
    link(user, identity, "by an address that both sides have verified")
    return user


@transaction.atomic
def link(user: User, identity: Identity, how: str) -> None:
    """This replaces the identity that the account had."""
    user = locked(user)
    row, _ = SocialAccount.objects.get_or_create(
        provider=configured().issuer, uid=identity.subject, defaults={"user": user}
    )
    if row.user_id != user.pk:
        raise Refusal(
            409, "identity-taken", "You are signed on at the provider as the user of another account."
        )
    SocialAccount.objects.filter(user=user).exclude(pk=row.pk).delete()
    if not user.email_verified and (identity.email_verified or not user.email):
        # Where another account has verified the address, it keeps it.
        with suppress(IntegrityError), transaction.atomic():
            User.objects.filter(pk=user.pk).update(
                email=identity.email, email_verified=identity.email_verified
            )
    record(Act.IDENTITY_LINKED, user, detail=how, personal=identity.email or identity.username)


@transaction.atomic
def unlink(user: User) -> None:
    if not user.uses_password:
        raise Refusal(409, "last-way-in", "Single sign-on is your only way in, so it cannot be unlinked.")
    if SocialAccount.objects.filter(user=user).delete()[0]:
        record(Act.IDENTITY_UNLINKED, user)


@transaction.atomic
def create_account_for(identity: Identity) -> User:
    """It has no password. Where the user name is taken, it gets a number."""
    names = itertools.chain([identity.username], (f"{identity.username}-{n}" for n in itertools.count(2)))
    while True:
        fields = {"name": identity.name, "password": make_password(None)}
        user, is_new = User.objects.get_or_create(username=next(names), defaults=fields)
        if is_new:
            record(Act.ACCOUNT_CREATED, user, detail="by single sign-on")
            link(user, identity, "to a new account")
            return user
