"""A mail's content: encrypted while it waits, and then as a message.

It may hold a link that opens an account or a project. Deleted rows linger in a database's files and
dumps, so these must be useless without the server's secret key.
"""

import base64
import re
from datetime import datetime
from email.header import Header
from email.utils import format_datetime
from urllib.parse import urlsplit
from uuid import UUID

import msgspec
from cryptography.fernet import Fernet, InvalidToken
from django.conf import settings
from django.core.mail import EmailMessage
from django.utils.crypto import salted_hmac
from django.utils.encoding import punycode

# Control characters, line breaks, and those that turn the direction of writing.
_BREAKS = re.compile(r"[\s\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]+")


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


def one_line(text: str) -> str:
    return _BREAKS.sub(" ", text).strip()


def as_message(letter: Letter, key: UUID, written: datetime) -> EmailMessage:
    """Each attempt gives the same Message-ID, by which a mail program knows one that came twice."""
    subject = one_line(letter.subject)
    # A mail program would decode what follows "=?", unless that is itself encoded.
    if "=?" in subject or not subject.isascii():
        subject = Header(subject, "utf-8", header_name="Subject").encode(linesep="")
    headers = {
        "Message-ID": f"<{key.hex}@{punycode(urlsplit(settings.PUBLIC_URL or '').hostname or '')}>",
        "Date": format_datetime(written),
        "Auto-Submitted": "auto-generated",
    }
    return EmailMessage(subject, letter.body, to=[letter.address], headers=headers)


def _cipher() -> Fernet:
    key = salted_hmac("outbox.letters", "", settings.SECRET_KEY, algorithm="sha256").digest()
    return Fernet(base64.urlsafe_b64encode(key))
