"""The exact methods beside SCRAM, on the Aralia trees in the folder that HAZARDTREE_ARALIA names.

Our time is the result's `seconds`, unless a column says "whole process". SCRAM's is its whole process.
"""

import argparse
import os
import random
import shutil
import statistics
import tempfile
from collections.abc import Callable
from importlib.resources import files
from pathlib import Path

from msgspec.structs import replace

from benchmarks.generated_trees import chain, modular, wide
from benchmarks.timing import command_seconds, hazardtree_seconds, run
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
TRIALS = 100_000


class Bench:
    def __init__(self, folder: Path | None, scratch: Path, scram_trials: int) -> None:
        self.trees = {path.stem: path for path in sorted(folder.glob("*.xml"))} if folder else {}
        self.solvable = {name: path for name, path in self.trees.items() if name != TOO_LARGE}
        self.scratch = scratch
        self.scram_trials = scram_trials

    def saved(self, model: Model, suffix: str = "json") -> Path:
        write(model, path := self.scratch / f"model.{suffix}")
        return path


def scram(path: Path, *options: str) -> float:
    return command_seconds("scram", "--bdd", "--probability", "true", *options, path, "-o", os.devnull)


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
    _head("Exact probability", "Ours, s", "Shuffled and renamed, s", "SCRAM, s", "SCRAM / ours")
    times = {}
    for name, path in bench.solvable.items():
        ours, mixed = run(path, Settings()), run(bench.saved(shuffled(read([path]).model, 1)), Settings())
        if not ours.result.method == mixed.result.method == "exact":
            raise SystemExit(f"{name} was not solved exactly.")
        times[name] = ours.seconds, mixed.seconds, scram(path, "-l", "1")
        _probability_row(name, *times[name])
    without = [row for name, row in times.items() if name != LARGEST]
    for name, rows in (
        (f"All {len(times)} (target 4)", times.values()),
        (f"Without {LARGEST} (target 2)", without),
    ):
        _probability_row(f"**{name}**", *map(sum, zip(*rows, strict=True)))
    own, other, _ = map(sum, zip(*times.values(), strict=True))
    print(f"\nShuffled and renamed, the trees take {other / own:.2f} times as long (target: at most 2).")
    losses = [name for name, (own, _, peer) in times.items() if peer < own]
    print(f"SCRAM is faster on: {', '.join(losses) or 'none'}.")


def measures(bench: Bench) -> None:
    _head(
        "All event measures, cut-set count and top 100",
        "Cut sets",
        "Ours, s (target 30)",
        "MB (target 2,000)",
    )
    for name, path in bench.solvable.items():
        ours = run(path, EVERYTHING)
        count = f"{ours.result.cut_sets.count:,}" if ours.complete and ours.result.cut_sets else "incomplete"
        _row(name, count, f"{ours.seconds:.2f}", f"{ours.megabytes:,.0f}")
    _head(
        "Against SCRAM's full run", "Ours, s", "Ours, whole process, s", "SCRAM, s", "SCRAM / ours (target 5)"
    )
    for wanted, sibling in SIBLINGS.items():
        name = wanted if wanted in bench.trees else sibling
        path = bench.trees[name]
        own, peer = run(path, EVERYTHING).seconds, scram(path, "--importance", "true")
        whole = hazardtree_seconds(path, "--importance", "--cut-sets", "100")
        label = name if name == wanted else f"{name}, as {wanted} is absent"
        _row(label, f"{own:.2f}", f"{whole:.2f}", f"{peer:.2f}", f"{peer / own:.0f}")


def uncertainty(bench: Bench) -> None:
    _head(f"Lognormal on every leaf, {TRIALS:,} trials", "Ours, s", "SCRAM, s", "SCRAM / ours (target 20)")
    for name in "baobab1", "edfpa15r":
        model = read([bench.trees[name]]).model
        events = tuple(
            replace(event, model=Probability(event.model.value, Lognormal(3.0)))
            if isinstance(event.model, Probability)
            else event
            for event in model.events
        )
        path = bench.saved(replace(model, events=events), "xml")
        own = run(path, Settings(uncertainty=TRIALS)).seconds
        fixed = scram(path, "-l", "1")
        sampled = scram(path, "-l", "1", "--uncertainty", "true", "--num-trials", str(bench.scram_trials))
        peer = fixed + (sampled - fixed) * TRIALS / bench.scram_trials
        _row(name, f"{own:.2f}", f"{peer:.1f}", f"{peer / own:.0f}")
    if bench.scram_trials != TRIALS:
        print(f"\nSCRAM's time is scaled up from {bench.scram_trials:,} trials; --scram-trials changes that.")


def too_large(bench: Bench) -> None:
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
    _head("Whole process, once compiled", "Median of 5, s (target 1.5)")
    path = str(files("hazardtree.examples") / "methane-explosion.json")
    _row("Methane explosion", f"{statistics.median(hazardtree_seconds(path) for _ in range(5)):.2f}")


def _probability_row(name: str, ours: float, mixed: float, peer: float) -> None:
    _row(name, f"{ours:.3f}", f"{mixed:.3f}", f"{peer:.3f}", f"{peer / ours:.1f}")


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
    parser.add_argument("--scram-trials", type=int, default=TRIALS // 10)
    options = parser.parse_args()
    folder = os.environ.get("HAZARDTREE_ARALIA")
    warm_up()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(folder) if folder else None, Path(scratch), options.scram_trials)
        for name in options.only or PARTS:
            if PARTS[name] in ON_ARALIA and not (bench.trees and shutil.which("scram")):
                print(f"\nSkipped {name}: it needs `scram`, and the trees' folder in HAZARDTREE_ARALIA.")
            else:
                PARTS[name](bench)


if __name__ == "__main__":
    main()
