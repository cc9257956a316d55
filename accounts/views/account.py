"""One's own name and password."""

from django.contrib.auth import SESSION_KEY, update_session_auth_hash
from django.http import HttpRequest

from accounts.models import User
from accounts.payloads import Account, Name, Secret
from accounts.sign_in import check_password
from accounts.users import access_withdrawn, set_password
from api.decoding import Body
from api.errors import invalid
from api.views import endpoint


class AccountUpdate(Body):
    name: Name


class PasswordChange(Body):
    current_password: Secret
    password: Secret


@endpoint()
def update_account(user: User, body: AccountUpdate) -> Account:
    """Change the name that colleagues see."""
    user.name = body.name.strip()
    user.save(update_fields=["name"])
    return Account.of(user)


@endpoint(rate_scope="password")
def change_password(request: HttpRequest, user: User, body: PasswordChange) -> None:
    """Change the password. Other sessions end; tokens stay valid."""
    if check_password(request, user.username, body.current_password) is None:
        raise invalid("current_password", "The current password is wrong.")
    set_password(user, body.password)
    if SESSION_KEY in request.session:
        update_session_auth_hash(request, user)
    access_withdrawn.send(User, user=user)
