"""Finding `@username` in a text."""

import re
from collections.abc import Collection, Iterator

from accounts.models import User
from trees.models import Project

# Within a word, as in a mail address, the sign mentions nobody.
_MENTION = re.compile(r"(?<![\w@])@([\w.@+-]{1,160})")
_PUNCTUATION = ".@+-"


def mentioned(project: Project, text: str) -> list[User]:
    """The project's members that the text mentions."""
    if "@" not in text:
        return []
    members = {each.user.username: each.user for each in project.members.select_related("user")}
    return [members[name] for name in dict.fromkeys(name for name, _, _ in find_mentions(text, members))]


def find_mentions(text: str, usernames: Collection[str]) -> Iterator[tuple[str, int, int]]:
    """Each user name, with the start and end of its mention. A full stop may end a name or a sentence."""
    for match in _MENTION.finditer(text):
        typed = match[1]
        for length in range(len(typed), max(len(typed.rstrip(_PUNCTUATION)), 1) - 1, -1):
            if (name := User.normalize_username(typed[:length])) in usernames:
                yield name, match.start(), match.start(1) + length
                break
