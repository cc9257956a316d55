"""The time to a report, as PDF and for Word, as a whole process: python -m benchmarks.report"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from importlib.resources import files
from pathlib import Path

from pypdf import PdfReader

FLAGS = ["--pairs", "--cut-sets", "100", "--path-sets", "100", "--uncertainty", "10000", "--json"]
REPEATS = 3


def measure(model: Path, kind: str) -> tuple[float, str]:
    """The median seconds, and the report's size."""
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / f"report.{kind}"
        command = [str(Path(sys.executable).with_name("hazardtree")), "analyze", str(model), *FLAGS]
        seconds = []
        for _ in range(REPEATS):
            started = time.perf_counter()
            subprocess.run([*command, f"--{kind}", str(report)], check=True, stdout=subprocess.DEVNULL)
            seconds.append(time.perf_counter() - started)
        size = (
            f"{len(PdfReader(report).pages)} pages"
            if kind == "pdf"
            else f"{report.stat().st_size / 1e6:.1f} MB"
        )
        return statistics.median(seconds), size


def main() -> None:
    models = {"methane": Path(str(files("hazardtree.examples") / "methane-explosion.json"))}
    if aralia := os.environ.get("HAZARDTREE_ARALIA"):
        models["jbd9601"] = Path(aralia) / "jbd9601.xml"
    print("| Tree | Format | Seconds | Size |\n|---|---|--:|--:|")
    for name, model in models.items():
        for kind in ("pdf", "docx"):
            seconds, size = measure(model, kind)
            print(f"| {name} | {kind} | {seconds:.2f} | {size} |")
    if not aralia:
        print("\njbd9601 was skipped: HAZARDTREE_ARALIA is not set.")


if __name__ == "__main__":
    main()
