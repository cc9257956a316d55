"""What one edit costs in a project of 500 events and in one of 50,000, and what a very large change costs.

Times are whole HTTP requests to a real server. The two projects take turns, so that they meet the same noise.
"""

import time
from collections import defaultdict
from statistics import median
from typing import Any

import httpx
import msgspec

from benchmarks.team_server import bushy_tree, databases, serving, set_probability

SIZES = (500, 50_000)
LARGEST = 100_000
ROUNDS = 30


class Project:
    def __init__(self, client: httpx.Client) -> None:
        made = client.post("projects/", json={"name": "Benchmark"}).raise_for_status().json()
        self.client, self.path, self.revision = client, f"projects/{made['id']}/", made["revision"]

    def change(self, *operations: dict[str, Any]) -> float:
        return self._post("changes/", {"base_revision": self.revision, "operations": operations})

    def undo(self) -> float:
        return self._post(f"changes/{self.revision}/undo/", {})

    def fill(self, size: int) -> float:
        events = msgspec.to_builtins(bushy_tree(size).events)
        return self.change(*({"op": "create", "event": event["id"], "set": event} for event in events))

    def fetch(self) -> float:
        return self.client.get(self.path).raise_for_status().elapsed.total_seconds()

    def _post(self, path: str, body: object) -> float:
        content = msgspec.json.encode(body)
        start = time.perf_counter()
        response = self.client.post(self.path + path, content=content).raise_for_status()
        seconds = time.perf_counter() - start
        self.revision = response.json()["revision"]
        return seconds


def _round(project: Project, size: int, n: int) -> dict[str, float]:
    leaf, gate, new = f"E{size - 1 - n}", f"E{size // 5 - 2}", f"N{n}"
    return {
        "Change a label": project.change({"op": "update", "event": leaf, "set": {"label": f"Round {n}"}}),
        "Change a probability": project.change(set_probability(leaf, 0.2)),
        "Add a leaf": project.change(
            {"op": "create", "event": new}, {"op": "link", "event": gate, "input": new}
        ),
        "Rename it": project.change({"op": "rename", "event": new, "to": f"{new}a"}),
        "Delete it": project.change({"op": "delete", "event": f"{new}a"}),
        "Reuse a gate (checks for cycles)": project.change({"op": "link", "event": gate, "input": "E5"}),
        "Undo": project.undo(),
    }


def _measure(database: str) -> None:
    with serving(database) as server, server.client("editor") as client:
        projects = {size: Project(client) for size in SIZES}
        times: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
        filling = {size: project.fill(size) for size, project in projects.items()}
        for n in range(ROUNDS):
            for size, project in projects.items():
                for name, seconds in _round(project, size, n).items():
                    times[name][size].append(seconds)
        print(f"\n| {database}, median of {ROUNDS} | {SIZES[0]:,} events | {SIZES[1]:,} events | Ratio |")
        print("|---|---:|---:|---:|")
        for name, by_size in times.items():
            small, large = (median(by_size[size]) for size in SIZES)
            print(f"| {name} | {1000 * small:.1f} ms | {1000 * large:.1f} ms | {large / small:.2f} |")
        for size in (LARGEST // 10, LARGEST):
            projects[size] = Project(client)
            filling[size] = projects[size].fill(size)
        print(f"\n| {database}, events | Create in one change | Fetch the project |")
        print("|---:|---:|---:|")
        for size in sorted(projects):
            print(f"| {size:,} | {filling[size]:.2f} s | {projects[size].fetch():.2f} s |", flush=True)


def main() -> None:
    for database in databases():
        _measure(database)


if __name__ == "__main__":
    main()
