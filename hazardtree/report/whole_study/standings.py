"""Where each top of a study stands, and what they amount to together."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from hazardtree.model import numbers
from hazardtree.model.faults import Fault
from hazardtree.model.gaps import find_gaps
from hazardtree.model.project import Model
from hazardtree.model.vocabulary import FIGURES, Verdict
from hazardtree.report.consequences import PER_YEAR, consequences_of, reservations_on, yearly_words
from hazardtree.report.findings import Findings, given, named
from hazardtree.report.study import Acceptance, Analysed, Failed
from hazardtree.report.verdict import interval_words, qualified
from hazardtree.report.whole_study.exceedance import hidden_exceedance

Standing = Literal["exceeds", "failed", "unknown", "undecided", "doubted", "meets", "unlimited"]

SEQUENCES = "Sequences and consequences"

_TALLIED: dict[Standing, tuple[str, str]] = {
    "exceeds": ("exceeds its limit", "exceed their limits"),
    "failed": ("has no analysis", "have no analysis"),
    "unknown": ("has no figure", "have no figure"),
    "undecided": ("is undecided", "are undecided"),
    "doubted": ("meets its limit only with reservations", "meet their limits only with reservations"),
    "meets": ("meets its limit", "meet their limits"),
    "unlimited": ("has no limit", "have no limit"),
}
WORST_FIRST = list(_TALLIED)


class Line(NamedTuple):
    """One top event or consequence, in the summary of verdicts.

    `exceedance` is the share of the uncertainty's trials that are over a limit which the figure meets.
    """

    name: str
    standing: Standing
    verdict: str
    figure: str = ""
    limit: str = ""
    exceedance: float = 0.0

    @property
    def rank(self) -> int:
        return WORST_FIRST.index(self.standing)


class Subject(NamedTuple):
    """A result, which can have a chapter. `rank` is that of its worst line."""

    title: str
    findings: Findings
    accepted: dict[str, Acceptance]
    rank: int


class Standings:
    """`lines` has the worst first, and among equals the consequences.

    What has a limit in the model but no result has a line that says so.
    `reservations` names the tops that each message bears on. `warnings` counts the other messages, and
    `unlisted` the trees that have no line.
    """

    def __init__(self, model: Model, tops: Sequence[Analysed | Failed], notices: Sequence[Fault]) -> None:
        self.model = model
        self.subjects: list[Subject] = []
        self.reservations: dict[tuple[str, Acceptance | None], dict[str, None]] = {}
        self._gaps = {(gap.code, gap.kind, gap.id) for gap in find_gaps(model) if gap.kind != "measure"}
        self._lines: dict[tuple[str, str], Line] = {}
        for number, top in enumerate(tops):
            if isinstance(top, Analysed):
                self._add(top)
            else:
                key = self._key_of(top) or ("failed", str(number))
                self._keep(key, Line(top.name, "failed", f"No verdict: the analysis failed. {top.cause}"))
        self.reservations |= {
            (each.message, None): {"the whole study": None} for each in notices if each.reservation
        }
        found = (*notices, *(fault for each in self.subjects for fault in each.findings.result.warnings))
        self.warnings = len({each.message for each in found if not each.reservation})
        self.unlisted = 0
        self._add_the_unanalysed()
        order = sorted(self._lines, key=lambda key: (self._lines[key].rank, key[0] != "consequence"))
        self.lines = [self._lines[key] for key in order]

    @property
    def unaccepted(self) -> int:
        return sum(acceptance is None for _, acceptance in self.reservations)

    def tally(self) -> str:
        counts = Counter(line.standing for line in self.lines)
        return ", ".join(
            numbers.counted(counts[key], *forms) for key, forms in _TALLIED.items() if counts[key]
        )

    def _keep(self, key: tuple[str, str], line: Line) -> None:
        """Two results can have one consequence. If they differ, the worse one counts."""
        if key not in self._lines or line.rank < self._lines[key].rank:
            self._lines[key] = line

    def _key_of(self, top: Failed) -> tuple[str, str] | None:
        labels = {event.id: event.label for event in self.model.events}
        trees = [each for each in self.model.trees if top.name in (each.name or labels[each.top], each.top)]
        return ("tree", trees[0].id) if len(trees) == 1 else None

    def _add(self, top: Analysed) -> None:
        findings = Findings(self.model, top.result)
        own = list(self._lines_of(findings))
        for key, line, _ in own:
            self._keep(key, line)
        title = own[0][1].name if top.result.top else SEQUENCES
        rank = min(line.rank for _, line, _ in own)
        self.subjects.append(Subject(title, findings, top.accepted, rank))
        bearing = [(fault, line.name) for _, line, faults in own for fault in faults]
        placed = {fault for fault, _ in bearing}
        bearing += [(fault, title) for fault in findings.reservations if fault not in placed]
        for fault, name in bearing:
            self.reservations.setdefault((fault.message, top.accepted.get(fault.message)), {})[name] = None

    def _lines_of(self, findings: Findings) -> Iterator[tuple[tuple[str, str], Line, list[Fault]]]:
        result = findings.result
        has_gaps = any((each.code, each.kind, each.id) in self._gaps for each in result.warnings)
        if tree := findings.tree:
            figure, faults = findings.figure, findings.reservations
            words = "not known" if figure is None else findings.words(figure) + interval_words(findings)
            line = Line(
                named(tree.top, tree.name or findings.top_label),
                *_judged(given(result.verdict), figure is not None, has_gaps, len(faults)),
                f"{findings.noun.capitalize()} {words}",
                _limit(given(result.verdict), findings.limit, findings.unit),
                hidden_exceedance(result),
            )
            yield ("tree", tree.id or tree.top), line, faults
        elif not result.consequences:
            is_known = all(each.frequency is not None for each in result.sequences or ())
            judged = _judged(None, is_known, has_gaps, len(findings.reservations))
            yield ("sequences", ""), Line(SEQUENCES, *judged, limit="None set"), findings.reservations
        for name, found in consequences_of(findings).items():
            if result.consequence and name != result.consequence:
                continue
            faults, verdict = reservations_on(findings, name), found.verdict or None
            spread = f" (95% interval {numbers.interval(found.interval)})" if found.interval else ""
            line = Line(
                named(name, findings.labels_of("consequence")[name]),
                *_judged(verdict, found.frequency is not None, has_gaps, len(faults)),
                f"{FIGURES['frequency'].name} {yearly_words(findings, found)}{spread}",
                _limit(verdict, given(found.limit), PER_YEAR),
            )
            yield ("consequence", name), line, faults

    def _add_the_unanalysed(self) -> None:
        verdict = "No verdict: not analysed."
        for tree in self.model.trees:
            if ("tree", tree.id) in self._lines:
                continue
            if tree.target is None and not tree.severity:
                self.unlisted += 1
            else:
                self._lines["tree", tree.id] = Line(named(tree.top, tree.name), "failed", verdict)
        for each in self.model.consequences:
            line = Line(named(each.id, each.label), "failed", verdict)
            self._lines.setdefault(("consequence", each.id), line)


def _judged(
    verdict: Verdict | None, is_known: bool, has_gaps: bool, reservations: int
) -> tuple[Standing, str]:
    words = qualified((verdict or "no verdict").capitalize(), reservations)
    if not is_known:
        cause = "the model has gaps" if has_gaps else "the figure could not be computed"
        return "exceeds" if verdict == "exceeds" else "unknown", f"{words}: {cause}."
    if verdict is None:
        return "unlimited", words
    return "doubted" if verdict == "meets" and reservations else verdict, words


def _limit(verdict: Verdict | None, limit: float | None, unit: str) -> str:
    if limit is not None:
        return f"{numbers.stated(limit)} {unit}".rstrip()
    return "Tolerated at any frequency" if verdict == "meets" else "" if verdict else "None set"
