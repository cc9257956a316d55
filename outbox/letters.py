"""A mail's content, and its encryption while it waits.

It may hold a link that opens an account or a project. Deleted rows linger in a database's files and
dumps, so these must be useless without the server's secret key.
"""

import base64

import msgspec
from cryptography.fernet import Fernet, InvalidToken
from django.conf import settings
from django.utils.crypto import salted_hmac


class Letter(msgspec.Struct):
    address: str
    subject: str
    body: str


def seal(letter: Letter) -> str:
    return _cipher().encrypt(msgspec.json.encode(letter)).decode()


def unseal(sealed: str) -> Letter | None:
    """None if the secret key has changed since."""
    try:
        return msgspec.json.decode(_cipher().decrypt(sealed), type=Letter)
    except InvalidToken:
        return None


def _cipher() -> Fernet:
    key = salted_hmac("outbox.letters", "", settings.SECRET_KEY, algorithm="sha256").digest()
    return Fernet(base64.urlsafe_b64encode(key))
