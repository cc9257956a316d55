"""An invitation for someone who has come by single sign-on, and has no account yet."""

from django.db import transaction
from django.http import HttpRequest

from accounts.payloads import LinkToken
from accounts.sign_in import start_session
from accounts.sign_on.newcomers import admit
from api.views import endpoint
from trees import invitations
from trees.views.invitations import Joined


@endpoint(status=201, public=True, rate_scope="password")
def register_signed_on(request: HttpRequest, body: LinkToken) -> Joined:
    """Create an account for whoever has just signed on, join the invitation's project, and sign in."""
    with transaction.atomic():
        member = invitations.accept(admit(request, is_invited=True), body.token)
    start_session(request, member.user, "by single sign-on")
    return Joined(member.project_id, member.role)
