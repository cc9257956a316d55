"""Turning a file's bytes into text, whichever encoding it was saved in."""

import codecs
import re
from collections import Counter
from typing import NamedTuple

from hazardtree.model.faults import Fault, InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CYRILLIC_PAGES = ("windows-1251", "cp866", "koi8-u", "mac-cyrillic")
_OTHER_PAGES = ["cp1252", "cp1250", "cp1253", "cp1254", "cp1257", "cp932", "gb18030", "cp949", "big5"]
# Python also calls these codecs text encodings, but they unescape what they read or take quadratic time.
_NOT_ENCODINGS = {"unicode-escape", "raw-unicode-escape", "idna", "punycode", "undefined"}
_SAMPLE = 20_000
_FOREIGN_WORD = re.compile(r"\w{0,30}[^\x00-\x7f]\w{0,30}")
_CYRILLIC_WORD = re.compile(r"\b(?:[А-ЯЁІЇЄҐ]?[а-яёіїєґ]+|[А-ЯЁІЇЄҐ]+)\b")
_COMMON_CYRILLIC = "оеаиінтсрвл"
_WESTERN = re.compile(
    r"[a-zA-Z][àâäáãåæçéèêëíîïñóôöõøùúûüßœÄÖÜÉÀÅØ]|[éàüöäÉÀÄÖÜÅØ][a-zA-Z]|[×·°µ±–—’“”€²\xa0]"
)


class Text(NamedTuple):
    """`guessed` is true where nothing in the file tells its encoding."""

    text: str
    encoding: str
    guessed: bool = False

    def warnings(self, name: str) -> list[Fault]:
        if not self.guessed or not (word := _FOREIGN_WORD.search(self.text)):
            return []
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
        sample = b"\n".join(re.findall(rb"[ -~]{0,12}[\x80-\xff][ -\xff]{0,200}", _from_first_accent(data)))
    letters = Counter(
        letter == "\ufffd" for letter in sample.decode(errors="replace") if not letter.isascii()
    )
    if letters[False] > letters[True]:
        # Mostly sound UTF-8 with some damage: a code page would garble all of it.
        return Text(_strictly(name, data, "utf-8"), "utf-8")
    encoding = _guess_code_page(sample)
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


def _from_first_accent(data: bytes) -> bytes:
    accent = re.search(rb"[\x80-\xff]", data)
    start = max(accent.start() - 12, 0) if accent else 0
    return data[start : start + 20 * _SAMPLE]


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


def _guess_code_page(sample: bytes) -> str:
    """General detectors need more text than a short table has, so the likely cases come first."""
    sample = sample[:_SAMPLE]
    foreign = sum(byte > 127 for byte in sample)
    fits = {page: _cyrillic_fit(sample.decode(page, "replace")) for page in _CYRILLIC_PAGES}
    best = max(fits, key=fits.__getitem__)
    if fits[best] > 1.15 * foreign:
        return best
    western = sample.decode("cp1252", "replace")
    if "\ufffd" not in western and len(_WESTERN.findall(western)) >= 0.7 * foreign:
        return "windows-1252"
    if fits["windows-1251"] >= 0.8 * foreign:
        return "windows-1251"
    from charset_normalizer import from_bytes

    found = from_bytes(sample, cp_isolation=_OTHER_PAGES).best()
    return found.encoding.replace("cp125", "windows-125") if found else "windows-1252"


def _cyrillic_fit(text: str) -> int:
    """One point for each letter of a well-formed word, and another for each common small letter."""
    letters = "".join(_CYRILLIC_WORD.findall(re.sub("[0-9_]", " ", text)))
    return len(letters) + sum(map(letters.count, _COMMON_CYRILLIC))
