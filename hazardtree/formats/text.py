"""Turning a file's bytes into text, whichever encoding it was saved in."""

import codecs
import re
from collections import Counter
from typing import NamedTuple

from hazardtree.formats.code_pages import guess_code_page
from hazardtree.model.faults import Fault, InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Python also calls these codecs text encodings, but they unescape what they read or take quadratic time.
_NOT_ENCODINGS = {"unicode-escape", "raw-unicode-escape", "idna", "punycode", "undefined"}
_SAMPLE = 8000
_FOREIGN_WORD = re.compile(r"\w{0,30}[^\x00-\x7f]\w{0,30}")


class Text(NamedTuple):
    """`guessed` is true where nothing in the file tells its encoding."""

    text: str
    encoding: str
    guessed: bool = False

    def warnings(self, name: str) -> list[Fault]:
        if not self.guessed or not (first := re.search(r"[^\x00-\x7f]", self.text)):
            return []
        word = _FOREIGN_WORD.search(self.text, max(first.start() - 30, 0)) or first
        message = (
            f"{name}: the file does not state its encoding, and was read as {self.encoding}."
            f' If "{word[0]}" looks wrong, save it as UTF-8.'
        )
        return [Fault("encoding", message)]


def decode(name: str, data: bytes, stated: str = "") -> Text:
    """A byte-order mark outranks the `stated` encoding."""
    if encoding := unicode_encoding(data) or stated:
        return Text(_strictly(name, data, encoding), encoding)
    try:
        return Text(data.decode(), "utf-8")
    except UnicodeDecodeError:
        sample = _sample(data)
    letters = Counter(
        letter == "\ufffd" for letter in sample.decode(errors="replace") if not letter.isascii()
    )
    if letters[False] > letters[True]:
        # Mostly sound UTF-8 with some damage: a code page would garble all of it.
        return Text(_strictly(name, data, "utf-8"), "utf-8")
    encoding = guess_code_page(sample)
    return Text(_strictly(name, data, encoding), encoding, guessed=True)


def unicode_encoding(data: bytes) -> str:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away; else ""."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 20 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _sample(data: bytes) -> bytes:
    """Some thousands of bytes from the stretches that are not plain ASCII."""
    sample = b""
    for match in re.finditer(rb"[\x80-\xff][ -\xff]{0,200}", data):
        sample += data[max(match.start() - 1, 0) : match.end()] + b"\n"
        if len(sample) > _SAMPLE:
            break
    return sample


def _strictly(name: str, data: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in _NOT_ENCODINGS:
            raise LookupError(encoding)
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        complaint = f", line {line}: this is not valid {encoding} text. Save the file as UTF-8."
    except (LookupError, ValueError):
        complaint = f': the encoding "{encoding[:40]}" is unknown. Save the file as UTF-8.'
    raise InputError(Fault("encoding", name + complaint))
