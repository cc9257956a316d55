"""What the files define, and which definition a public or private name refers to."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from hazardtree.formats.openpsa.document import Element, Misread, required
from hazardtree.formats.openpsa.notes import Remarks
from hazardtree.model.ids import suggest

# Each suggestion compares the name with every known one.
_MOST_SUGGESTIONS = 20


class Scope(NamedTuple):
    """`path` is the fault tree's name and those of the components within it."""

    file: str
    path: tuple[str, ...] = ()
    private: bool = False

    def with_role_of(self, element: Element) -> "Scope":
        role = element.get("role")
        if role is None:
            return self
        if role.strip().lower() not in ("public", "private"):
            raise Misread(element, f'the role "{role[:40]}" is neither public nor private')
        return self._replace(private=role.strip().lower() == "private")


@dataclass(slots=True, eq=False)
class Definition:
    """`kind` is the tag that refers to it, such as "basic-event". `id` is its id in the model."""

    kind: str
    name: str
    element: Element
    scope: Scope
    remarks: Remarks
    id: str = ""

    @property
    def path(self) -> str:
        return ".".join((*self.scope.path, self.name))

    @property
    def full_name(self) -> str:
        return self.path if self.scope.private else self.name

    @property
    def place(self) -> str:
        return f"{self.scope.file}, line {self.element.sourceline}"


class Namespace:
    """The events, or the parameters."""

    def __init__(self) -> None:
        self.definitions: dict[str, Definition] = {}
        self._by_path: dict[str, Definition] = {}
        self._misses = 0

    def add(self, definition: Definition) -> None:
        path = definition.path
        if other := self.definitions.get(definition.full_name) or self._by_path.get(path):
            raise Misread(definition.element, f"the name is already defined at {other.place}")
        self.definitions[definition.full_name] = self._by_path[path] = definition

    def find(self, name: str, scope: Scope, kind: str = "") -> Definition | None:
        """The nearest definition of that kind; failing that, the nearest of any kind."""
        nearest = None
        for definition in self._candidates(name, scope):
            if definition and kind in ("", definition.kind):
                return definition
            nearest = nearest or definition
        return nearest

    def resolve(self, reference: Element, scope: Scope, kind: str = "") -> Definition:
        name = required(reference, "name")
        if definition := self.find(name, scope, kind):
            return definition
        self._misses += 1
        advice = self._advice(name) if self._misses <= _MOST_SUGGESTIONS else ""
        words = (kind or "event").replace("-", " ")
        raise Misread(reference, f'the {words} "{name[:200]}" is not defined in the files. {advice}')

    def _candidates(self, name: str, scope: Scope) -> Iterator[Definition | None]:
        yield self._by_path.get(".".join((*scope.path, name)))
        yield self.definitions.get(name)
        for depth in reversed(range(len(scope.path))):
            yield self._by_path.get(".".join((*scope.path[:depth], name)))

    def _advice(self, name: str) -> str:
        hidden = next((each for each in self.definitions.values() if each.name == name), None)
        if hidden:
            return f'A private one is: refer to it as "{hidden.path}".'
        return suggest(name, self.definitions) or "If another file defines it, read the files together."
