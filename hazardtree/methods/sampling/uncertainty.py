"""The spread of the top probability, or of the judged figure, that follows from uncertain inputs."""

from collections.abc import Callable, Collection, Iterator
from typing import Any, Protocol

import numpy as np
from msgspec import UNSET

from hazardtree.engine.graph import Floats
from hazardtree.engine.monitor import Chunk, Monitor, Progress, Tally
from hazardtree.methods.problem import Problem
from hazardtree.methods.quantifier import Draw, Quantifier, Source
from hazardtree.methods.results.sampling import Driver, Spread
from hazardtree.methods.sampling import spread, tilting
from hazardtree.methods.sampling.bookmark import Bookmark
from hazardtree.methods.sampling.chunking import generator, split
from hazardtree.methods.sampling.draws import draw, draw_scores, in_order_of, missed_range, typical_score
from hazardtree.methods.sampling.spread import Plan
from hazardtree.methods.settings import Settings
from hazardtree.methods.top_function import TopFunction, block_size
from hazardtree.model import numbers
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.leaf_formulas import Numbers
from hazardtree.model.uncertainty import Uncertainty

_CHUNK_NANOSECONDS = 2e8
_MOST_DRIVERS = 30
# A squared correlation below this many times 1 / trials is within three standard errors of none.
_NOISE = 9
_FEWEST_PROBED, _MOST_PROBED = 10, 100
_WIDENING = 1.5
_STAGE = "Sampling the uncertainty"


class Trials(Protocol):
    """What is sampled. It takes `block` draws at a time, and gives no value above `ceiling`."""

    kind: str
    block: int
    ceiling: float

    def plan(self, quantifier: Quantifier, drawing: Callable[[int], Draw], trials: int) -> Plan:
        """What every chunk must know, as plain JSON data."""

    def nanoseconds(self, plan: Plan) -> float: ...

    def __call__(self, quantifier: Quantifier, size: int, draw: Draw, plan: Plan) -> Floats: ...


class ProbabilityTrials:
    """The top probability at the end of the mission."""

    kind = "uncertainty"
    ceiling = 1.0

    def __init__(self, problem: Problem, function: TopFunction) -> None:
        self._problem, self._function = problem, function
        self.block = block_size(function, problem.graph.leaf_count)

    def plan(self, quantifier: Quantifier, drawing: Callable[[int], Draw], trials: int) -> Plan:
        return {}

    def nanoseconds(self, plan: Plan) -> float:
        return 100 + 20 * self._problem.graph.leaf_count + self._function.size / 2

    def __call__(self, quantifier: Quantifier, size: int, draw: Draw, plan: Plan) -> Floats:
        p, q = quantifier.block(size, draw=draw)
        self._problem.keep_limit_states(p, q)
        return self._function.top_block(p, q)


class Propagation:
    """`allowed` is the greatest value that meets the norm, if there is one."""

    def __init__(self, problem: Problem, trials: Trials, allowed: float | None, settings: Settings) -> None:
        self._problem = problem
        self._trials, self.kind = trials, trials.kind
        self._allowed = allowed
        self._settings = settings
        self._quantifier = problem.quantifier()
        self.sources: dict[Source, Uncertainty] = {}
        self._at_odds: list[Fault] = []
        self._quantifier.block(1, draw=self._note_source)

    def _note_source(self, source: Source, spread: Uncertainty, stated: Numbers) -> Numbers:
        self.sources[source] = spread
        if stated is not None and (bounds := missed_range(spread, stated)):
            message = (
                f'{source.kind.capitalize()} "{source.id}": its value is {numbers.number(stated)}, but its '
                f"uncertainty runs from {numbers.number(bounds[0])} to {numbers.number(bounds[1])}. The "
                "probability uses the value and the spread uses the uncertainty, so mend one of them."
            )
            self._at_odds.append(Fault("uncertainty-apart", message, *source))
        return 0.5 if stated is None else stated

    def run(self, trials: int, monitor: Monitor) -> Spread:
        kind, block = self._trials.kind, self._trials.block
        random = generator(self._settings.seed, Chunk(f"{kind}-plan", 0, 0))

        def drawing(size: int) -> Draw:
            scores = _WIDENING * random.standard_normal((len(self.sources), size))
            return self._drawing(scores, random, range(len(self.sources)))

        try:
            plan = self._trials.plan(self._quantifier, drawing, trials)
        except InputError:  # A formula has no value for the widened draws.
            plan = {}
        cost = self._trials.nanoseconds(plan)
        size = block * max(1, 512 // block, int(_CHUNK_NANOSECONDS / cost / block))
        first = Chunk(kind, 0, min(size, trials), plan)
        random = generator(self._settings.seed, first)
        pilot, tally = self._sample(first, random, monitor)
        plan |= spread.plan_bins(pilot) | {"tilts": self._tilts(tally["products"], trials, plan, monitor)}
        total: dict[str, Any] = {}
        bookmark = Bookmark(monitor, lambda: total, kind, trials, size, plan)
        spread.add_to(total, bookmark.found or tally | self._count(pilot, random, plan, monitor))
        rest = bookmark.rest_of(split(kind, trials, size, plan, first=1))
        monitor.report(Progress(_STAGE, int(total["trials"]) / trials, int(total["trials"])))
        # Only this process holds the sampled limit states, so with them the chunks are not shared out.
        for each in (Monitor() if self._problem.limit_states else monitor).map_chunks(rest, self.compute):
            spread.add_to(total, each)
            bookmark.advance()
            monitor.report(Progress(_STAGE, int(total["trials"]) / trials, int(total["trials"])))
        return Spread(
            **spread.summarise(total, plan, self._trials.ceiling),
            exceedance=None if self._allowed is None else int(total["exceeding"]) / trials,
            drivers=self._drivers(total["products"], trials) if total["highest"] > total["lowest"] else [],
            sampling=self._settings.sampling,
            integration_error=plan.get("integration_error", UNSET),
        )

    def warnings(self, found: Spread) -> Iterator[Fault]:
        if not self.sources:
            yield Fault(
                "no-uncertainty",
                "No leaf or parameter of this tree has an uncertainty, so there is no spread.",
            )
        elif not found.settled:
            message = (
                f"The mean has not settled: a few of the {found.trials:,} trials decide it, and the true "
                "mean may lie above its interval. Run more trials. The quantiles are not affected."
            )
            yield Fault("mean-not-settled", message)
        yield from self._at_odds
        if found.clipped:
            message = (
                f"{found.clipped:,} draws fell outside their allowed range, and were set to its nearest end."
            )
            yield Fault("draws-clipped", message)
        if self._problem.limit_states:
            message = (
                "The spread covers the ordinary leaves only. It leaves out the limit states' sampling error."
            )
            yield Fault("uncertainty-limit-states", message)

    def compute(self, chunk: Chunk) -> Tally:
        random = generator(self._settings.seed, chunk)
        values, tally = self._sample(chunk, random, Monitor())
        return tally | self._count(values, random, chunk.plan, Monitor())

    def _sample(self, chunk: Chunk, random: np.random.Generator, monitor: Monitor) -> tuple[Floats, Tally]:
        values = np.empty(chunk.size)
        products = np.zeros(len(self.sources))
        stratified = self._settings.sampling == "latin-hypercube"
        self._quantifier.clipped = 0
        for columns, scores in self._blocks(chunk.size, monitor):
            draw_scores(scores, stratified, random)
            drawn = self._drawing(scores, random, range(len(scores) * stratified))
            values[columns] = block = self._trials(self._quantifier, scores.shape[1], drawn, chunk.plan)
            products += np.einsum("ij,j", scores, in_order_of(block, random.standard_normal(len(block))))
        return values, {"products": products.tolist(), "clipped": self._quantifier.clipped}

    def _count(self, values: Floats, random: np.random.Generator, plan: Plan, monitor: Monitor) -> Tally:
        weighted = None
        if tilts := plan["tilts"]:
            weighted = np.empty(len(values)), np.empty(len(values))
            for columns, scores in self._blocks(len(values), monitor):
                random.standard_normal(out=scores)
                weighted[1][columns] = tilting.tilt(scores, tilts, random)
                drawn = self._drawing(scores, random, set(map(int, tilts)))
                weighted[0][columns] = self._trials(self._quantifier, scores.shape[1], drawn, plan)
        return spread.count(values, weighted, np.inf if self._allowed is None else self._allowed, plan)

    def _tilts(self, products: list[float], trials: int, plan: Plan, monitor: Monitor) -> tilting.Tilts:
        """Parameters are probed first, since what several leaves share has the heaviest tails."""
        sources, steps = list(self.sources), len(tilting.PROBES)
        order = sorted(range(len(sources)), key=lambda n: (sources[n].kind != "parameter", -abs(products[n])))
        probed = order[: int(np.clip(trials // (8 * steps), _FEWEST_PROBED, _MOST_PROBED))]
        typical = np.array([typical_score(each) for each in self.sources.values()])
        curves, places = np.empty(len(probed) * steps), np.arange(len(probed) * steps)
        random = generator(self._settings.seed, Chunk("probes", 0, 0))
        for columns, scores in self._blocks(len(curves), monitor):
            scores[:] = typical[:, None]
            source, step = np.divmod(places[columns], steps)
            scores[np.take(probed, source), np.arange(len(source))] = tilting.PROBES[step]
            try:
                drawn = self._drawing(scores, random, range(len(sources)))
                curves[columns] = self._trials(self._quantifier, len(source), drawn, plan)
            except InputError:  # A formula has no value that far out.
                return {}
        return tilting.choose_tilts(probed, curves.reshape(-1, steps))

    def _blocks(self, size: int, monitor: Monitor) -> Iterator[tuple[slice, Floats]]:
        """Columns, and room for their scores, with a row for each source."""
        block, rows = self._trials.block, len(self.sources)
        room = np.empty(rows * min(block, size))
        for start in range(0, size, block):
            monitor.report(Progress(_STAGE))
            width = min(block, size - start)
            yield slice(start, start + width), room[: rows * width].reshape(rows, width)

    def _drawing(self, scores: Floats, random: np.random.Generator, exact: Collection[int]) -> Draw:
        """The values of the `exact` rows are the very quantiles of their scores."""
        rows = enumerate(scores)

        def drawn(_: Source, uncertainty: Uncertainty, stated: Numbers) -> Floats:
            index, row = next(rows)
            return draw(uncertainty, stated, row, index in exact, random)

        return drawn

    def _drivers(self, products: Floats, trials: int) -> list[Driver]:
        shares, sources = np.minimum(np.square(products / trials), 1), list(self.sources)
        leading: list[int] = np.argsort(-shares, kind="stable")[:_MOST_DRIVERS].tolist()
        return [Driver(*sources[n], float(shares[n])) for n in leading if shares[n] > _NOISE / trials]
