"""The time to a PDF report, as a whole process: python -m benchmarks.report"""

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


def measure(model: Path) -> tuple[float, int]:
    """The median seconds, and the number of pages."""
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / "report.pdf"
        command = [str(Path(sys.executable).with_name("hazardtree")), "analyze", str(model), *FLAGS]
        seconds = []
        for _ in range(REPEATS):
            started = time.perf_counter()
            subprocess.run([*command, "--pdf", str(report)], check=True, stdout=subprocess.DEVNULL)
            seconds.append(time.perf_counter() - started)
        return statistics.median(seconds), len(PdfReader(report).pages)


def main() -> None:
    models = {"methane": Path(str(files("hazardtree.examples") / "methane-explosion.json"))}
    if aralia := os.environ.get("HAZARDTREE_ARALIA"):
        models["jbd9601"] = Path(aralia) / "jbd9601.xml"
    print("| Tree | Seconds | Pages |\n|---|--:|--:|")
    for name, model in models.items():
        seconds, pages = measure(model)
        print(f"| {name} | {seconds:.2f} | {pages} |")
    if not aralia:
        print("\njbd9601 was skipped: HAZARDTREE_ARALIA is not set.")


if __name__ == "__main__":
    main()
