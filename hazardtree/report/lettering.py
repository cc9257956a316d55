"""How wide text is in the report's fonts, so that a layout can keep it from being clipped."""

import json
import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import typst

TEMPLATES = Path(__file__).parent
MAY_BREAK = "\u200b"

_ALWAYS = "".join(map(chr, range(32, 127))) + "\u00a0⁻⁰¹²³⁴⁵⁶⁷⁸⁹×−–≈∞…·†∧∨¬⊕"
# Letters are measured one by one; kerning and shaping change a word's width by less than this.
_SLACK = 1.02
_BOLD = 1.12
# Not the no-break space, which holds a figure together.
_SPACES = re.compile(r"[^\S\u00a0]+")
_JOINTS = "-_/"


@cache
def fonts() -> typst.Fonts:
    return typst.Fonts()


class Lettering:
    """`missing` holds the characters that no font has."""

    def __init__(self, text: Iterable[str]) -> None:
        letters = sorted(letter for letter in {*text, *_ALWAYS} if _is_drawn(letter))
        inputs = {"letters": json.dumps(letters)}
        probe = typst.Compiler(TEMPLATES / "letters.typ", font_paths=fonts(), sys_inputs=inputs)
        widths = json.loads(probe.query("<widths>", field="value", one=True))
        self._widths: dict[str, float] = dict(zip(letters, widths, strict=True))
        self.missing: list[str] = []
        try:
            # PDF/A forbids the empty box of a missing glyph, so its errors name each such character.
            probe.compile(pdf_standards="a-2b", timestamp=0)
        except typst.TypstError as error:
            refused = "".join(line for line in error.diagnostic.splitlines() if line.startswith("error"))
            escaped = refused.encode("ascii", "ignore").decode()
            self.missing = [
                c for c in letters if not c.isascii() and (c in refused or f"{{{ord(c):x}}}" in escaped)
            ]

    def width(self, text: str, size: float, bold: bool = False) -> float:
        return sum(self._widths.get(letter, 1.0) for letter in text) * size * _SLACK * (_BOLD if bold else 1)

    def wrap(self, text: str, size: float, width: float, most_lines: int) -> list[str]:
        """Lines that fit the width. The last ends in "…" if the text needs more of them."""
        lines: list[str] = []
        for word in plain(text).replace("\n", " ").split(" "):
            if lines and self.width(f"{lines[-1]} {word}", size) <= width:
                lines[-1] = f"{lines[-1]} {word}".rstrip()
            elif word:
                lines += self._pieces(word, size, width)
            if len(lines) > most_lines:
                last = self._pieces(lines[most_lines - 1], size, width - self.width("…", size))[0]
                return [*lines[: most_lines - 1], f"{last}…"]
        return lines

    def shorten(self, text: str, size: float, width: float) -> str:
        whole = _SPACES.sub(" ", plain(text)).strip()
        if self.width(whole, size) <= width:
            return whole
        return self._pieces(whole, size, width - self.width("…", size))[0].rstrip() + "…"

    def breakable(self, text: str, size: float, width: float, bold: bool = False) -> str:
        """For the typesetter to wrap: a word that is wider than the line is allowed to break."""
        width /= _BOLD if bold else 1
        words = plain(text).split(" ")
        return " ".join(MAY_BREAK.join(self._pieces(word, size, width)) for word in words)

    def _pieces(self, word: str, size: float, width: float) -> list[str]:
        if len(word) * size <= width or self.width(word, size) <= width:
            return [word]
        pieces, used = [""], 0.0
        for letter in word:
            step = self.width(letter, size)
            if used + step > width and pieces[-1]:
                # "REC-F" above "T" would read as two ids. "REC-" above "FT" does not.
                joint = max(map(pieces[-1].rfind, _JOINTS)) + 1
                cut = joint if 2 * joint > len(pieces[-1]) else len(pieces[-1])
                pieces[-1:] = [pieces[-1][:cut], pieces[-1][cut:]]
                used = self.width(pieces[-1], size)
            pieces[-1] += letter
            used += step
        return pieces


def plain(text: str) -> str:
    """Without control characters, which have no shape; line breaks stay."""
    if text.isprintable():
        return text
    return "".join(letter if letter == "\n" or _is_drawn(letter) else " " for letter in text)


def _is_drawn(letter: str) -> bool:
    return unicodedata.category(letter) not in ("Cc", "Cs", "Zl", "Zp")
