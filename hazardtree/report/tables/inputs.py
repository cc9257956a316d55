"""The data that a result rests on, as tables."""

from collections.abc import Iterator, Mapping

from msgspec.structs import asdict

from hazardtree.model import numbers
from hazardtree.model.base import Part, fields_of
from hazardtree.model.leaves import House, Inspection, LimitState, Probability
from hazardtree.model.numbers import Cell
from hazardtree.model.project import Effect, Event, Model
from hazardtree.model.quantities import quantities, quantity_fields
from hazardtree.model.reach import restrict, restrict_to_event_trees
from hazardtree.model.vocabulary import (
    BASES,
    CATEGORIES,
    FIGURE_UNITS,
    GATES,
    GROUP_METHODS,
    SEVERITY_TERMS,
    SPLITS,
    STAGES,
)
from hazardtree.report.findings import Findings
from hazardtree.report.table import Column, Table, sentences, texts


def input_tables(findings: Findings) -> Iterator[Table]:
    """Of what the result depends on, with each event's figure."""
    model = findings.model
    if findings.sequence_model is None:
        model = restrict(model, findings.result.top)
    elif findings.tree is None:
        model = restrict_to_event_trees(findings.sequence_model)
    return _with_rows(*_events(model, findings), *_shared(model, findings.judged_by != "unavailability"))


def model_inputs(model: Model) -> Iterator[Table]:
    """Of the whole model, and with no figures: those differ with the top that an event serves."""
    return _with_rows(*_events(model, None), *_shared(model, has_classes=True))


def _with_rows(*tables: Table) -> Iterator[Table]:
    return (table.without_empty_columns() for table in tables if table.rows)


def gate_name(gate: str) -> str:
    return GATES[gate].name.removesuffix(" gate")


def _labels(model: Model) -> dict[str, str]:
    return {event.id: event.label for event in model.events}


def _events(model: Model, findings: Findings | None) -> Iterator[Table]:
    def own(event: Event) -> Cell:
        if findings is None:
            return None
        kind, value = findings.own_figure(event.id)
        if kind != "frequency" or value is None:
            return value
        return f"{numbers.probability(value)} {FIGURE_UNITS[kind]}"

    figure, note = _figure_column(findings) if findings else (Column("Figure"), "")
    enabler = f"Enabler: {fields_of(Event)['enabler'].explanation.lower()}"
    leaves = [event for event in model.events if not event.gate]
    gates = [event for event in model.events if event.gate]
    yield Table(
        "Leaves",
        [*texts("Event", "Label"), Column("Category", choices=CATEGORIES), *texts("Model", "Source"), figure],
        [
            (e.id, e.label, e.category, _marked(e, leaf_words(e)), e.cited_source or "none given", own(e))
            for e in leaves
        ],
        sentences("Times are in hours, and rates per hour.", enabler * any(e.enabler for e in leaves), note),
    )
    yield Table(
        "Gates",
        [*texts("Event", "Label", "Gate"), Column("Inputs", lists=True), figure],
        [(e.id, e.label, _marked(e, gate_words(e)), ", ".join(e.inputs), own(e)) for e in gates],
        sentences(enabler * any(e.enabler for e in gates), note * bool(findings and findings.tree)),
    )
    yield Table(
        "Notes on events",
        [Column("Event", labels=_labels(model)), Column("Stage", choices=STAGES), Column("Description")],
        [(e.id, e.stage, e.description) for e in model.events if e.stage or e.description],
    )


def _figure_column(findings: Findings) -> tuple[Column, str]:
    """With the note on it."""
    names = {"probability": "Probability", "frequency": "Own figure", "unavailability": findings.name}
    meaning = "An own figure without a unit is a mean unavailability." * (findings.judged_by == "frequency")
    meaning *= bool(findings.result.events)
    return Column(names[findings.judged_by], "probability"), sentences(
        meaning, findings.period, findings.caveat
    )


def _shared(model: Model, has_classes: bool) -> Iterator[Table]:
    events = {event.id: event for event in model.events}
    yield Table(
        "Parameters",
        texts("Parameter", "Value", "Unit", "Uncertainty", "Description"),
        [
            (p.id, numbers.stated(p.value), p.unit, _shape_words(p.uncertainty), p.description)
            for p in model.parameters
        ],
    )
    members = Column("Members", lists=True, labels=_labels(model))
    yield Table(
        "Common-cause groups",
        [
            *(*texts("Group", "Label"), Column("Method", choices=GROUP_METHODS), members),
            *(Column("Factors"), Column("They divide", choices=SPLITS)),
        ],
        [
            (g.id, g.label, g.method, ", ".join(g.members), _listed(g.factors), g.split or "probability")
            for g in model.groups
        ],
    )
    if any(isinstance(event.model, LimitState) for event in model.events):
        yield from _physics(model)
    yield Table(
        "Measures",
        [*texts("Measure", "Label", "Effects", "Choice"), Column("Cost", "amount"), Column("Description")],
        [
            (
                m.id,
                m.label,
                "; ".join(_effect_words(model, events, e) for e in m.effects),
                m.choice,
                m.cost,
                m.description,
            )
            for m in model.measures
            if m.effects
        ],
    )
    if has_classes or model.consequences:
        yield Table(
            "Frequency classes",
            [
                *texts("Class", "From (per year)"),
                Column("Gravest severity tolerated", choices=SEVERITY_TERMS),
            ],
            [(each.name, numbers.stated(each.lower), each.severity) for each in model.frequency_classes],
        )


def _physics(model: Model) -> Iterator[Table]:
    yield Table(
        "Random variables",
        [*texts("Variable", "Description", "Unit", "Distribution"), Column("Nominal", "number")],
        [(v.id, v.description, v.unit, _shape_words(v.distribution), v.nominal) for v in model.variables],
        "A variable's nominal value is its mean, unless one is given.",
    )
    yield Table(
        "Correlations",
        [*texts("Variable", "With"), Column("Coefficient", "number")],
        [(*each.variables, each.coefficient) for each in model.correlations],
    )
    yield Table(
        "Intermediate values",
        texts("Name", "Formula", "Unit", "Description"),
        [(each.id, each.formula, each.unit, each.description) for each in model.definitions],
    )
    yield Table(
        "Load combinations",
        texts("Combination", "Values that differ from nominal"),
        [
            (
                each.label or each.id,
                "; ".join(f"{name} = {numbers.stated(v)}" for name, v in each.values.items()),
            )
            for each in model.combinations
        ],
    )


def _listed(values: tuple[float | str, ...]) -> str:
    return "; ".join(map(numbers.stated, values))


def _effect_words(model: Model, events: Mapping[str, Event], effect: Effect) -> str:
    """As in "VALVE test interval = 4,380 h"."""
    leaf = events[effect.event].model if effect.event else None
    if isinstance(leaf, House):
        return f"{effect.event} switched {'on' if effect.value else 'off'}"
    place, unit = effect.event or effect.parameter, ""
    if leaf and effect.field:
        about = fields_of(type(leaf))[effect.field]
        place, unit = f"{place} {about.label}", about.unit
    elif effect.parameter:
        unit = next(each.unit for each in model.parameters if each.id == effect.parameter)
    if effect.factor is None:
        return sentences(place, "=", numbers.stated(float(effect.value or 0)), unit)
    return f"{place} × {numbers.stated(effect.factor)}"


def _marked(event: Event, words: str) -> str:
    return f"{words}; enabler" if event.enabler else words


def gate_words(event: Event) -> str:
    vote = f", at least {event.k or '?'}" if event.gate == "atleast" else ""
    return gate_name(str(event.gate)) + vote


def leaf_words(event: Event) -> str:
    match leaf := event.model:
        case None:
            return "Not given"
        case House():
            return f"{leaf.term.name}: {'on' if leaf.state else 'off'}"
        case Inspection():
            return f"{leaf.term.name}: found in {leaf.found} of {leaf.examined}"
        case LimitState():
            return f"{leaf.term.name}: {leaf.margin} < 0"
        case Probability():
            words = sentences(numbers.stated(leaf.value), BASES[leaf.per].name if leaf.per else "")
        case _:
            fields = quantity_fields(type(leaf))
            stated = ", ".join(
                sentences(
                    "" if fields[field].label == leaf.term.name.lower() else fields[field].label,
                    numbers.stated(value),
                    fields[field].unit,
                )
                for field, value in quantities(leaf)
            )
            words = f"{leaf.term.name}: {stated}"
    return with_uncertainty(words, getattr(leaf, "uncertainty", None))


def with_uncertainty(words: str, shape: Part | None) -> str:
    return f"{words}; {_shape_words(shape)}" if shape else words


def _shape_words(shape: Part | None) -> str:
    """A distribution with its numbers, such as "normal (mean 4, standard deviation 1)"."""
    if shape is None:
        return ""
    given = [
        f"{fields_of(type(shape))[name].label} {_listed(value if isinstance(value, tuple) else (value,))}"
        for name, value in asdict(shape).items()
        if value is not None and (name, value) != ("level", 0.95)
    ]
    return f"{str(shape.__struct_config__.tag).replace('-', ' ')} ({', '.join(given)})"
