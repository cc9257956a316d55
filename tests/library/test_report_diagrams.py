"""The picture must be the logic."""

import random
import re
from itertools import combinations, pairwise, product

import pytest

from hazardtree.methods.analysis import analyze
from hazardtree.methods.settings import Settings
from hazardtree.model.leaves import LimitState
from hazardtree.model.project import CommonCauseGroup
from hazardtree.model.variables import Definition, NormalVariable, Variable
from hazardtree.report.drawing import Path, Text
from hazardtree.report.findings import Findings
from hazardtree.report.layout import Layout
from hazardtree.report.lettering import Lettering
from hazardtree.report.pictures import diagram_parts
from hazardtree.report.pictures.captions import BOX
from hazardtree.report.pictures.diagram import TreeDiagram
from hazardtree.report.shortening import cut_apart
from hazardtree.report.table import with_label
from tests.support.models import gate, leaf, tree
from tests.support.reports import Pdf

UNDER, BESIDE, APART = 25, 8, 2


@pytest.fixture(scope="module")
def layout():
    return Layout("a4", Lettering(""))


def random_tree(seed):
    """Gates that are shared, wide or deep end as transfers, which is how a page collapses them."""
    chance, events, gates = random.Random(seed), [], []

    def grow(depth):
        if gates and chance.random() < 0.1:
            return chance.choice(gates)
        label = "word " * chance.choice([0, 0, 2, 12])
        if depth and chance.random() < 0.2 + 0.1 * depth:
            events.append(leaf(f"E{len(events)}", 0.1, label=label))
            return events[-1].id
        kind = chance.choice(["and", "or", "or", "atleast", "inhibit", "not"] if depth else ["or"])
        count = {"inhibit": 2, "not": 1}.get(kind) or chance.choice(
            [2, 2, 2, 3, 3, 4, 11 if depth < 2 else 2]
        )
        inputs = list(dict.fromkeys(grow(depth + 1) for _ in range(count)))
        kind = kind if len(inputs) == count else "or"
        events.append(gate(f"G{len(events)}", kind, *inputs, k=2 if kind == "atleast" else None, label=label))
        gates.append(events[-1].id)
        return gates[-1]

    grow(0)
    return tree(*reversed(events))


def bounds(points):
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def meet(a, b, beside=0.0, under=0.0):
    """Whether `a` touches `b`, grown by `beside` on both sides and by `under` downward."""
    return a[0] <= b[2] + beside and a[2] >= b[0] - beside and a[1] <= b[3] + under and a[3] >= b[1]


def extent(mark, layout):
    if isinstance(mark, Path):
        return bounds([mark.start, *(segment[-2:] for segment in mark.segments)])
    width = layout.lettering.width(
        mark.text + (f"{mark.page_after}888" if mark.page_after else ""), mark.size, mark.bold
    )
    left = mark.x - width * {"left": 0, "center": 0.5, "right": 1}[mark.align]
    return left, mark.y - mark.size * 0.7, left + width, mark.y


def faults(drawing, layout):
    """Reads only the marks on the page. Whatever hangs below a box belongs to that box."""
    extents = [(mark, extent(mark, layout)) for mark in drawing.marks]
    boxes = [
        e for mark, e in extents if isinstance(mark, Path) and mark.fill and abs(e[2] - e[0] - BOX) < 0.01
    ]

    def owner(x, y):
        return max((b for b in boxes if b[0] <= x <= b[2] and b[1] <= y), key=lambda b: b[1], default=None)

    lines, things = [], []
    for mark, e in extents:
        if isinstance(mark, Path) and not mark.fill and len(mark.segments) in (2, 3):
            points = [mark.start, *mark.segments]
            lines.append((owner(*mark.start), points))
        elif e not in boxes and (isinstance(mark, Text) or mark.fill):
            things.append((owner((e[0] + e[2]) / 2, (e[1] + e[3]) / 2), e))
    assert len(lines) == len(boxes) - 1
    yield from ("boxes touch" for a, b in combinations(boxes, 2) if meet(a, b, APART))
    yield from ("off the part" for _, e in extents if e[0] < 0 or e[2] > drawing.width)
    for gate_box, points in lines:
        target = owner(*points[-1])
        for piece in map(bounds, pairwise(points)):
            yield from ("a line touches a box" for b in boxes if b != target and meet(piece, b, APART))
            for of, thing in things:
                if (
                    of not in (gate_box, target, None)
                    and meet(piece, thing, BESIDE, UNDER)
                    and thing[3] > of[3]
                ):
                    yield "a line passes close under another event's symbol"
    for (one, first), (other, second) in combinations(lines, 2):
        pieces = product(map(bounds, pairwise(first)), map(bounds, pairwise(second)))
        if one != other and any(meet(a, b, BESIDE, APART) for a, b in pieces):
            yield "the lines of two gates touch"


@pytest.mark.parametrize("seed", range(30))
def test_no_line_can_be_taken_for_another_gates(layout, seed):
    model = random_tree(seed)
    findings = Findings(model, analyze(model))
    diagram = TreeDiagram(findings, [findings.result.top], layout)
    assert not {fault for part in diagram.parts for fault in faults(part.drawing, layout)}
    assert all(
        part.drawing.width <= layout.wide and part.drawing.height <= layout.tall for part in diagram.parts
    )
    assert set(diagram.places) == {event.id for event in model.events if event.gate}


def test_the_members_of_a_group_are_marked_and_their_gate_is_explained():
    group = CommonCauseGroup("G", "beta-factor", ("P1", "P2"), (0.1,), "Pumps")
    events = gate("T", "or", "BOTH", "X"), gate("BOTH", "and", "P1", "P2"), leaf("X", 0.01)
    pdf = Pdf(tree(*events, leaf("P1", 0.01), leaf("P2", 0.01), groups=(group,)), sections=("diagrams",))
    [diagram] = [page for page in pdf.pages if "Part 1" in page]
    assert len(re.findall("P. Common cause: Pumps", diagram)) == 2
    assert re.findall(r"(\w+) P = (\S+ × \S+) †", diagram) == [("BOTH", "1.08 × 10⁻³")]
    # Each pump fails with 1 − 0.991 · 0.999, and the square of that is 9.98e-5.
    assert "One cause takes all of them at 1.00 × 10⁻³." in pdf.text
    assert "alone at 9.00 × 10⁻³, and in any way at 9.991 × 10⁻³. 1.08 × 10⁻³ 9.98 × 10⁻⁵" in pdf.text


def test_limit_states_that_share_a_variable_are_marked():
    variables = tuple(Variable(name, NormalVariable(1, 1)) for name in ("load", "a", "b"))
    states = leaf("A", LimitState("a - push")), leaf("B", LimitState("2 - load")), leaf("C", LimitState("b"))
    model = tree(
        gate("T", "and", "A", "B", "C"),
        *states,
        variables=variables,
        definitions=(Definition("push", "2 * load"),),
    )
    pdf = Pdf(model, Settings(trials=2000, limit_state_method="monte-carlo"), sections=("diagrams",))
    assert re.findall(r"(\w) Shares (\w+)", pdf.text) == [("A", "load"), ("B", "load")]
    assert "Shared variables: load." in pdf.text


def test_the_index_names_the_page_on_which_each_gate_is_drawn():
    gates = [gate(f"G{g}", "or", *(f"E{g}_{n}" for n in range(8))) for g in range(12)]
    leaves = [leaf(name, 0.01) for each in gates for name in each.inputs]
    pdf = Pdf(tree(gate("T", "and", *(each.id for each in gates)), *gates, *leaves), sections=("diagrams",))
    index = re.findall(r"G(\d+): part \d+, p\. (\d+)", pdf.text)
    assert [int(number) for number, _ in index] == list(range(12))
    assert all(f"E{number}_0" in pdf.pages[int(page) - 1] for number, page in index)


@pytest.mark.parametrize("seed", range(20))
def test_labels_that_differ_are_never_cut_alike(seed):
    chance, filler = random.Random(seed), "fails to start on demand in the north wing "
    labels = [
        "".join(filler * chance.randrange(3) + chance.choice("AB") for _ in range(4)) for _ in range(25)
    ]
    shown = cut_apart(labels, lambda text: text if len(text) <= 40 else text[:39] + "…")
    assert len(set(shown.values())) == len(set(labels))


def test_a_cut_label_keeps_what_sets_it_apart():
    labels = [f"The emergency cooling water pump of the north wing, train {train}, fails" for train in "AB"]
    shown = cut_apart(labels, lambda text: text[:39])
    assert ["A, fails" in shown[labels[0]], "B, fails" in shown[labels[1]]] == [True, True]


def test_a_cut_label_keeps_the_remark_at_its_end():
    short, long = "Pump 1 (alone)", "Pump 1 fails to start + Pump 2 fails to start (common cause)"
    assert cut_apart([short, long], lambda text: text[:21]) == {short: short, long: "(common cause) Pump 1"}


def test_labels_stay_apart_behind_their_ids():
    texts = [
        with_label(name, {name: f"The cooling water pump of the north wing, train {name}"}) for name in "AB"
    ]
    assert [text[-7:] for text in cut_apart(texts, lambda text: text[:30]).values()] == ["train A", "train B"]


def test_of_a_tree_too_large_to_draw_the_ways_to_the_leading_causes_are_drawn(layout, monkeypatch):
    monkeypatch.setattr(diagram_parts, "MOST_PARTS", 12)
    monkeypatch.setattr(diagram_parts, "_FIRST_FEW", 2)
    events = [gate("T", "or", *(f"G{n}" for n in range(40)))]
    for n in range(40):
        events += [gate(f"G{n}", "or", *(f"L{n}-{m}" for m in range(12)))]
        events += [leaf(f"L{n}-{m}", 0.1 if (n, m) == (39, 11) else 0.0) for m in range(12)]
    model = tree(*events)
    diagram = TreeDiagram(Findings(model, analyze(model, Settings(importance=True))), ["T"], layout)
    texts = [mark.text for part in diagram.parts for mark in part.drawing.marks if isinstance(mark, Text)]
    assert diagram.traced == ["L39-11"]
    assert "L39-11" in texts
    assert texts.count("left out") == diagram.left_out > 0


def test_a_long_id_breaks_at_its_hyphens(layout):
    width = layout.lettering.width("ISL-RHR-CLI-REC-F", 8) + 0.1
    assert layout.lettering.wrap("ISL-RHR-CLI-REC-FT", 8, width, 3) == ["ISL-RHR-CLI-REC-", "FT"]
