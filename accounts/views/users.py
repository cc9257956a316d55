"""What an administrator does with other people's accounts, and with the rules of sign-in."""

from datetime import datetime

from django.conf import settings
from django.db import transaction
from django.http import HttpRequest
from msgspec import Struct, structs

from accounts import leavers, second_factor
from accounts.links import reset_link
from accounts.models import Policy, Requirement, User
from accounts.payloads import Account
from accounts.sign_in import require_browser
from accounts.sign_on import identities
from accounts.users import require_admin
from api.decoding import Body
from api.errors import not_found
from api.views import endpoint
from audit.acts import Act
from audit.log import record


class ManagedAccount(Account):
    """`email` is empty unless it has been verified."""

    email: str
    is_linked: bool
    has_second_factor: bool
    is_erased: bool


class Rights(Body):
    """An inactive account is suspended: it cannot sign in or use its tokens until it is active again."""

    is_admin: bool | None = None
    is_active: bool | None = None


class ResetLink(Struct):
    """`path` goes after the server's address. It works once."""

    path: str
    expires: datetime


class SignInRules(Body):
    """`second_factor` says of whom one is required."""

    second_factor: Requirement


@endpoint()
def list_users(user: User) -> list[ManagedAccount]:
    """All accounts. For administrators."""
    require_admin(user)
    linked = set(identities.stored().values_list("user", flat=True))
    guarded = set(second_factor.stored().values_list("user", flat=True))
    return [
        ManagedAccount(
            **structs.asdict(Account.of(each)),
            email=each.verified_email,
            is_linked=each.pk in linked,
            has_second_factor=each.pk in guarded,
            is_erased=each.erased,
        )
        for each in User.objects.order_by("username")
    ]


@endpoint()
def update_user(user: User, user_id: int, body: Rights) -> Account:
    """Make an administrator, or suspend an account. For administrators."""
    other = _managed_by(user, user_id)
    with transaction.atomic():
        if body.is_admin is not None:
            leavers.set_admin(user, other, body.is_admin)
        if body.is_active is not None:
            (leavers.let_in if body.is_active else leavers.suspend)(user, other)
    return Account.of(other)


@endpoint(status=201)
def create_reset_link(request: HttpRequest, user: User, user_id: int) -> ResetLink:
    """A link with which this user sets a new password. For administrators.

    Where single sign-on is the only way in, it links the user's identity instead, and a token cannot ask.
    """
    other = _managed_by(user, user_id)
    if settings.SSO_ONLY:
        require_browser(request, user)
    record(Act.RESET_LINK_MADE, user, person=other)
    return ResetLink(*reset_link(other))


@endpoint()
def reset_second_factor(request: HttpRequest, user: User, user_id: int) -> None:
    """Remove another user's second factor, and end their sessions. For administrators; not with a token."""
    other = _managed_by(user, user_id)
    require_browser(request, user)
    second_factor.reset(user, other)


@endpoint()
def get_sign_in_rules(user: User) -> SignInRules:
    """For administrators."""
    require_admin(user)
    return SignInRules(Policy.current().second_factor)


@endpoint()
def update_sign_in_rules(request: HttpRequest, user: User, body: SignInRules) -> SignInRules:
    """Require a second factor. Whoever lacks one is signed out. For administrators; not with a token."""
    require_admin(user)
    require_browser(request, user)
    second_factor.require_of(user, body.second_factor)
    return body


def _managed_by(admin: User, user_id: int) -> User:
    require_admin(admin)
    if user := User.objects.filter(pk=user_id).first():
        return user
    raise not_found("user")
