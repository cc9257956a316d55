"""The exact methods beside SCRAM, on the Aralia trees in the folder that HAZARDTREE_ARALIA names.

Like is compared with like. "Engine" is the time that each program reports for its analysis, without start-up,
reading and writing; "process" is the whole command. The two programs take turns. Times are in seconds: the
median of the repeats, and their range. A ratio is that of the medians.
"""

import argparse
import os
import random
import shutil
import tempfile
from collections.abc import Callable, Sequence
from importlib.resources import files
from pathlib import Path
from statistics import median

from msgspec.structs import replace

from benchmarks.generated_trees import chain, modular, wide
from benchmarks.timing import Timing, run, spread, time_hazardtree, time_scram
from hazardtree.formats.files import read, write
from hazardtree.methods.settings import Settings
from hazardtree.methods.warm_up import warm_up
from hazardtree.model.leaves import Probability
from hazardtree.model.project import Model, Tree
from hazardtree.model.uncertainty import Lognormal

TOO_LARGE = "nus9601"
LARGEST = "das9701"
SIBLINGS = {"edfpa15b": "edfpa15q", "edf9201": "edf9202"}
EVERYTHING = Settings(importance=True, cut_sets=100)
EVERY_FLAG = "--importance", "--cut-sets", "100"
TRIALS = 100_000
SIDE_BY_SIDE = (
    "Our engine",
    "SCRAM's engine",
    "SCRAM / ours",
    "Our process",
    "SCRAM's process",
    "SCRAM / ours",
)

Turns = Sequence[tuple[Timing, Timing]]
"""Our timing and SCRAM's, for each repeat."""


class Bench:
    def __init__(self, folder: Path | None, scratch: Path, options: argparse.Namespace) -> None:
        left_out = (LARGEST, TOO_LARGE) if options.quick else ()
        paths = sorted(folder.glob("*.xml")) if folder else []
        self.trees = {
            path.stem: path
            for path in paths
            if path.stem not in left_out and (not options.tree or path.stem in options.tree)
        }
        self.solvable = {name: path for name, path in self.trees.items() if name != TOO_LARGE}
        self.scratch = scratch
        self.scram_trials: int = options.scram_trials
        self.repeats = range(options.repeats)

    def saved(self, model: Model, suffix: str = "json") -> Path:
        write(model, path := self.scratch / f"model.{suffix}")
        return path


def shuffled(model: Model, seed: int) -> Model:
    draw = random.Random(seed)
    events = draw.sample(model.events, len(model.events))
    names = {event.id: f"n{number}" for number, event in enumerate(events)}
    renamed = (
        replace(
            event,
            id=names[event.id],
            inputs=tuple(names[name] for name in draw.sample(event.inputs, len(event.inputs))),
        )
        for event in events
    )
    return Model(trees=(Tree(names[model.trees[0].top]),), events=tuple(renamed))


def probability(bench: Bench) -> None:
    _head("Exact probability", *SIDE_BY_SIDE)
    turns, stated, mixed = {}, 0.0, 0.0
    for name, path in bench.solvable.items():
        pair = run(path, Settings()), run(bench.saved(shuffled(read([path]).model, 1)), Settings())
        if any(each.result.method != "exact" for each in pair):
            raise SystemExit(f"{name} was not solved exactly.")
        stated, mixed = stated + pair[0].seconds, mixed + pair[1].seconds
        turns[name] = [(time_hazardtree(path), time_scram(path, "-l", "1")) for _ in bench.repeats]
        _side_by_side(name, turns[name])
    if LARGEST in turns:
        _side_by_side(f"**All {len(turns)} (engine target 4)**", _totals(list(turns.values())))
    if others := [row for name, row in turns.items() if name != LARGEST]:
        _side_by_side(f"**The {len(others)} besides {LARGEST} (engine target 6)**", _totals(others))
    print()
    for index, words in enumerate(("engine", "whole process")):
        losses = [
            name
            for name, row in turns.items()
            if median(peer[index] for _, peer in row) < median(own[index] for own, _ in row)
        ]
        print(f"SCRAM's {words} is faster on {len(losses)} of {len(turns)}: {', '.join(losses) or 'none'}.")
    for words, own_time, peer_time in (("engine", 0, 0), ("whole process", 0, 1)):
        lags = {
            name: median(own[own_time] for own, _ in row) - median(peer[peer_time] for _, peer in row)
            for name, row in turns.items()
        }
        late = ", ".join(f"{name} by {1000 * lag:.0f} ms" for name, lag in lags.items() if lag > 0.02)
        print(f"Our engine is more than 20 ms behind SCRAM's {words} on (target none): {late or 'none'}.")
    if turns:
        print(f"Shuffled and renamed, the trees take {mixed / stated:.2f} times as long (one run; target 2).")


def measures(bench: Bench) -> None:
    _head(
        "All event measures, cut-set count and top 100",
        "Cut sets",
        f"Our engine, in the command (target 10 for {LARGEST}, 1 for cea9601)",
        "On one core, one run",
        "MB (target 2,000)",
    )
    for name, path in bench.solvable.items():
        ours = run(path, EVERYTHING)
        count = f"{ours.result.cut_sets.count:,}" if ours.complete and ours.result.cut_sets else "incomplete"
        seconds = spread([time_hazardtree(path, *EVERY_FLAG).engine for _ in bench.repeats])
        _row(name, count, seconds, f"{ours.seconds:.2f}", f"{ours.megabytes:,.0f}")
    _head("Against SCRAM's full run (engine target 5)", *SIDE_BY_SIDE)
    for wanted, sibling in SIBLINGS.items():
        name = wanted if wanted in bench.trees else sibling
        if name in bench.trees:
            path = bench.trees[name]
            turns = [
                (
                    time_hazardtree(path, *EVERY_FLAG),
                    time_scram(path, "--importance", "true"),
                )
                for _ in bench.repeats
            ]
            _side_by_side(name if name == wanted else f"{name}, as {wanted} is absent", turns)
    print("\nSCRAM's process writes out every cut set. Ours counts them all, and lists 100.")


def uncertainty(bench: Bench) -> None:
    _head(f"Lognormal on every leaf, {TRIALS:,} trials (engine target 40)", *SIDE_BY_SIDE)
    for name in sorted(bench.trees.keys() & {"baobab1", "edfpa15r"}):
        model = read([bench.trees[name]]).model
        events = tuple(
            replace(event, model=Probability(event.model.value, Lognormal(3.0)))
            if isinstance(event.model, Probability)
            else event
            for event in model.events
        )
        path = bench.saved(replace(model, events=events), "xml")
        turns = [
            (time_hazardtree(path, "--uncertainty", str(TRIALS)), _scram_sampling(path, bench.scram_trials))
            for _ in bench.repeats
        ]
        _side_by_side(name, turns)
    if bench.scram_trials != TRIALS:
        print(f"\nSCRAM's time is scaled up from {bench.scram_trials:,} trials; --scram-trials changes that.")


def _scram_sampling(path: Path, trials: int) -> Timing:
    """Only the time of the sampling itself is scaled up to all trials."""
    fixed = time_scram(path, "-l", "1")
    sampled = time_scram(path, "-l", "1", "--uncertainty", "true", "--num-trials", str(trials))
    more = (sampled.engine - fixed.engine) * (TRIALS / trials - 1)
    return Timing(sampled.engine + more, sampled.whole + more)


def too_large(bench: Bench) -> None:
    if TOO_LARGE not in bench.trees:
        return
    _head("Too large for 2 GB", "Probability", "95% interval (target ±10%)", "Ours, s (target 60)", "MB")
    ours = run(bench.trees[TOO_LARGE], Settings(precision=0.045, seed=1))
    value = ours.result.probability or 0.0
    low, high = ours.result.interval or (value, value)
    interval = f"{low / value - 1:+.1%} to {high / value - 1:+.1%}"
    _row(TOO_LARGE, f"{value:.3g}", interval, f"{ours.seconds:.1f}", f"{ours.megabytes:,.0f}")


def scaling(bench: Bench) -> None:
    _head("Generated tree", "Events", "Probability, s", "MB", "With measures and cut sets, s", "MB")
    for name, make, size in (
        ("Modular", modular, 100_000),
        ("Chain", chain, 50_000),
        ("One gate", wide, 100_000),
    ):
        for model in map(make, (size // 10, size)):
            path, count = bench.saved(model), len(model.events)
            del model
            runs = run(path, Settings()), run(path, EVERYTHING)
            _row(
                name,
                f"{count:,}",
                *(cell for one in runs for cell in (f"{one.seconds:.2f}", f"{one.megabytes:.0f}")),
            )


def start_up(bench: Bench) -> None:
    _head("Whole process, once compiled", "Seconds (target 1.5)")
    path = str(files("hazardtree.examples") / "methane-explosion.json")
    _row("Methane explosion", spread([time_hazardtree(path).whole for _ in bench.repeats]))


def _side_by_side(name: str, turns: Turns) -> None:
    cells = []
    for index in range(len(Timing._fields)):
        ours, scram = [own[index] for own, _ in turns], [peer[index] for _, peer in turns]
        cells += [spread(ours), spread(scram), f"{median(scram) / median(ours):.3g}"]
    _row(name, *cells)


def _totals(trees: Sequence[Turns]) -> Turns:
    """The sums over the trees, for each repeat."""

    def total(timings: Sequence[Timing]) -> Timing:
        return Timing(sum(each.engine for each in timings), sum(each.whole for each in timings))

    return [
        (total([own for own, _ in repeat]), total([peer for _, peer in repeat]))
        for repeat in zip(*trees, strict=True)
    ]


def _head(*titles: str) -> None:
    print()
    _row(*titles)
    print("|---|" + "---:|" * (len(titles) - 1))


def _row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


ON_ARALIA = probability, measures, uncertainty, too_large
PARTS: dict[str, Callable[[Bench], None]] = {part.__name__: part for part in (*ON_ARALIA, scaling, start_up)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, action="append")
    parser.add_argument("--tree", action="append", help="only this Aralia tree")
    parser.add_argument("--quick", action="store_true", help=f"leave out {LARGEST} and {TOO_LARGE}")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--scram-trials", type=int, default=TRIALS // 10)
    options = parser.parse_args()
    folder = os.environ.get("HAZARDTREE_ARALIA")
    warm_up()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(folder) if folder else None, Path(scratch), options)
        for name in options.only or PARTS:
            if PARTS[name] in ON_ARALIA and not (bench.trees and shutil.which("scram")):
                print(f"\nSkipped {name}: it needs `scram`, and the trees' folder in HAZARDTREE_ARALIA.")
            else:
                PARTS[name](bench)


if __name__ == "__main__":
    main()
