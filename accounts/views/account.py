"""One's own name, password and mail address."""

from typing import Annotated

from django.contrib.auth import get_user, update_session_auth_hash
from django.http import HttpRequest
from msgspec import Meta, Struct

from accounts import addresses, second_factor
from accounts.models import User
from accounts.payloads import Account, Confirmed, LinkToken, Name, Secret
from accounts.sign_in import check_password, confirm, require_browser
from accounts.sign_on import identities
from accounts.users import require_passwords, set_name, set_password
from api.decoding import Body
from api.errors import invalid
from api.views import endpoint
from audit.acts import Act


class OwnWaysIn(Struct):
    email: str
    email_verified: bool
    uses_password: bool
    is_linked: bool
    has_second_factor: bool
    needs_second_factor: bool
    recovery_codes_left: int

    @classmethod
    def of(cls, user: User) -> "OwnWaysIn":
        return cls(
            user.email,
            user.email_verified,
            user.uses_password,
            identities.stored().filter(user=user).exists(),
            second_factor.is_set_up(user),
            second_factor.is_required(user),
            len(second_factor.recovery_codes(user)),
        )


class AccountUpdate(Body):
    name: Name


class PasswordChange(Body):
    current_password: Secret
    password: Secret


class AddressChange(Confirmed, kw_only=True):
    """An empty `email` removes the address. `password` is needed if the account signs in with one."""

    email: Annotated[str, Meta(max_length=1000)]


@endpoint()
def get_own_ways_in(user: User) -> OwnWaysIn:
    """How you sign in, and your mail address."""
    return OwnWaysIn.of(user)


@endpoint()
def update_account(user: User, body: AccountUpdate) -> Account:
    """Change the name that colleagues see."""
    set_name(user, body.name)
    return Account.of(user)


@endpoint(rate_scope="password")
def change_password(request: HttpRequest, user: User, body: PasswordChange) -> None:
    """Change the password. Other sessions end; tokens stay valid."""
    require_passwords()
    if check_password(request, user.username, body.current_password) is None:
        raise invalid("current_password", "The current password is wrong.")
    is_own_session = get_user(request) == user
    set_password(user, body.password, Act.PASSWORD_CHANGED)
    if is_own_session:
        update_session_auth_hash(request, user)


@endpoint(rate_scope="password")
def change_address(request: HttpRequest, user: User, body: AddressChange) -> OwnWaysIn:
    """Set your mail address, and have a link mailed that verifies it. Not with a token."""
    confirm(request, user, body.password)
    return OwnWaysIn.of(addresses.set_address(user, body.email))


@endpoint(rate_scope="password")
def verify_address(request: HttpRequest, user: User, body: LinkToken) -> OwnWaysIn:
    """Verify your mail address with the link that was mailed to it. Not with a token."""
    require_browser(request, user)
    return OwnWaysIn.of(addresses.verify(user, body.token))
