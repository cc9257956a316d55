"""Guessing the code page of text that is not Unicode.

General detectors need more text than a short table has. So each usual page is tried on the words
that have a letter beyond ASCII, and the page under which they look most like one language wins.
"""

import re

_CYRILLIC = "оеаиінтсрвлк", "бгджзймпуфхцчшщъыьэюяёїєґ"
# Each page, the likeliest first, with the (common, other) letters of the languages that use it.
_LANGUAGES: dict[str, list[tuple[str, str]]] = {
    "windows-1251": [_CYRILLIC],
    "windows-1252": [
        ("äöüßé", ""),
        ("éèàêçô", "âîûùëïœ"),
        ("áéíóúñãçõê", "âôàü"),
        ("àèéìòù", ""),
        ("åäöæøé", ""),
    ],
    "cp866": [_CYRILLIC],
    "koi8-u": [_CYRILLIC],
    "mac-cyrillic": [_CYRILLIC],
    "windows-1250": [
        ("ąćęłńóśż", "ź"),
        ("áčéěířšůýž", "ďňóťúľôä"),
        ("áéíóöőüű", "ú"),
        ("ăâîşţ", ""),
        ("čćšžđ", ""),
    ],
    "windows-1253": [("αεοιτνσςηρυάέίόή", "βγδζθκλμξπφχψωύώϊϋΐΰ")],
    "windows-1254": [("çğıöşü", "âîİ")],
    "windows-1257": [("ąčęėįšųūž", ""), ("āčēīļņšūž", "ģķ"), ("äõöü", "šž")],
}
_ASIAN_PAGES = ["cp932", "gb18030", "cp949", "big5"]
_SIGNS = "×·°µ±–—‘’“”„«»€№²³‰…\xa0"
_WORD = re.compile(r"[^\W\d_²³µ]+")


def guess_code_page(sample: bytes) -> str:
    """`sample` holds bytes beyond ASCII."""
    scores = {
        page: _score(sample.decode(page, "replace"), languages) for page, languages in _LANGUAGES.items()
    }
    best = max(scores, key=scores.__getitem__)
    if scores[best] >= (1 if best == "windows-1251" else 1.1) * sum(byte > 127 for byte in sample):
        return best
    from charset_normalizer import from_bytes

    asian = from_bytes(sample, cp_isolation=_ASIAN_PAGES).best()
    return asian.encoding if asian else best


def _score(text: str, languages: list[tuple[str, str]]) -> float:
    if "\ufffd" in text:
        return -1
    is_latin = max(languages[0][0]) < "\u0370"
    letters = "".join(word for word in _WORD.findall(text) if not word.isascii() and _is_word(word, is_latin))
    small = letters.lower()
    fit = max(
        1.5 * sum(map(small.count, common)) + sum(map(small.count, other)) for common, other in languages
    )
    return fit + (1.5 if is_latin else 1) * sum(map(text.count, _SIGNS))


def _is_word(word: str, is_latin: bool) -> bool:
    plain = sum(map(str.isascii, word))
    one_script = (plain > 0 or word in "àèéå") if is_latin else plain * 2 < len(word)
    return one_script and (word.isupper() or word[1:] == word[1:].lower())
