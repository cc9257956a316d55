"""Putting things after what they depend on, at any depth."""

from collections.abc import Callable, Iterable


class Cycle(ValueError):
    """`path` begins and ends with the same name."""

    def __init__(self, path: list[str]) -> None:
        super().__init__(path)
        self.path = path

    def __str__(self) -> str:
        path = self.path if len(self.path) <= 20 else [*self.path[:10], "…", *self.path[-9:]]
        return " → ".join(path)


def dependencies_first(roots: Iterable[str], needs: Callable[[str], Iterable[str]]) -> list[str]:
    """The roots and all that they need, each after its needs. Raises `Cycle`."""
    finished: dict[str, None] = {}
    path: dict[str, None] = {}
    stack = [iter(roots)]
    while stack:
        for name in stack[-1]:
            if name in path:
                names = list(path)
                raise Cycle([*names[names.index(name) :], name])
            if name not in finished:
                path[name] = None
                stack.append(iter(needs(name)))
                break
        else:
            stack.pop()
            if path:
                finished[path.popitem()[0]] = None
    return list(finished)
