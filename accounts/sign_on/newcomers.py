"""Someone whom the provider has vouched for, and who has no account yet. Their session remembers them."""

import msgspec
from django.conf import settings
from django.http import HttpRequest

from accounts.models import User
from accounts.sign_in import held, hold
from accounts.sign_on.identities import Identity, configured, create_account_for
from api.errors import Refusal


def remember(request: HttpRequest, identity: Identity) -> None:
    hold(request, {"newcomer": msgspec.to_builtins(identity), "issuer": configured().issuer})


def newcomer(request: HttpRequest) -> Identity | None:
    found = held(request)
    is_current = "newcomer" in found and settings.SSO and found["issuer"] == settings.SSO.issuer
    return msgspec.convert(found["newcomer"], Identity) if is_current else None


def admit(request: HttpRequest, *, is_invited: bool) -> User:
    """Create their account. The caller starts the session."""
    identity = newcomer(request)
    if identity is None:
        raise Refusal(409, "nobody-waits", "The sign-on was too long ago. Start again.")
    if identity.needs_invitation and not is_invited:
        raise Refusal(403, "needs-invitation", "For an account, ask a project's owner for an invitation.")
    return create_account_for(identity)
