"""`hazardtree analyze`: analyse a model without a server."""

import argparse
import datetime
import os
import sys
from pathlib import Path

import msgspec

from cli.progress import TerminalMonitor
from hazardtree.formats.files import read
from hazardtree.formats.importing import ReadOptions
from hazardtree.formats.numbers import read_number
from hazardtree.methods.analysis import analyze
from hazardtree.methods.results.result import Result
from hazardtree.methods.settings import SetFilter, Settings
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.project import Model
from hazardtree.report.options import SECTIONS, ReportOptions, Stamp


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", type=Path, help="several files make one model")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument(
        "--top", metavar="ID", type=_text, help="the event to take as top; by default the first tree's"
    )
    parser.add_argument("--encoding", default="", help="of a CSV or TSV file that is guessed wrongly")
    parser.add_argument("--tree", metavar="ID", type=_text, help="the tree to analyse")
    parser.add_argument(
        "--memory", metavar="MB", type=_count, help="budget for exact methods; 2000 by default"
    )

    add = parser.add_argument_group("exact methods").add_argument
    add("--importance", action="store_true", help="weight, contribution and the other measures of each event")
    add("--pairs", action="store_true", help="weights and contributions of pairs of events")
    add(
        "--cut-sets",
        metavar="N",
        type=_count,
        help="count the minimal cut sets, and list the N most probable",
    )
    add("--path-sets", metavar="N", type=_count, help="count the minimal path sets, and list the N smallest")
    add("--max-order", metavar="N", type=_count, help="list only sets of at most N events")
    add("--min-probability", metavar="P", type=_number, help="list only cut sets at least this probable")
    add(
        "--containing",
        metavar="ID",
        type=_text,
        action="append",
        default=[],
        help="list only sets with this event",
    )
    add("--over-time", metavar="POINTS", type=_count, help="the top probability over time, and its average")

    add = parser.add_argument_group("sampling").add_argument
    add("--uncertainty", metavar="TRIALS", type=_count, help="the spread that follows from uncertain inputs")
    add("--sampling", choices=["monte-carlo", "latin-hypercube"], help="how --uncertainty draws its inputs")
    add("--simulate", metavar="TRIALS", type=_count, help="plain Monte Carlo of the whole tree")
    add("--precision", metavar="COV", type=_number, help="coefficient of variation for a sampled probability")
    add("--trials", metavar="TRIALS", type=_count, help="a number of trials for a sampled probability")
    add("--limit-state-method", choices=["auto", "monte-carlo", "rare-event"], help="auto by default")
    add("--seed", metavar="N", type=_count, help="0 by default")

    add = parser.add_argument_group("measures").add_argument
    add("--measures", action="store_true", help="the effect of each measure, and risk against cost")
    add(
        "--apply", metavar="ID", type=_text, action="append", help="the joint effect of the measures so named"
    )
    add("--budget", metavar="COST", type=_number, help="the best plan within this cost")
    add("--meet-target", action="store_true", help="the cheapest plan that meets the tree's target")

    add = parser.add_argument_group("report").add_argument
    add("--pdf", metavar="OUT", type=Path, help="write a PDF report; implies --importance, --measures")
    add("--paper", choices=["a4", "letter"], default="a4")
    add(
        "--section",
        choices=SECTIONS,
        metavar="NAME",
        action="append",
        help=f"only these: {', '.join(SECTIONS)}",
    )
    add("--author", type=_text, default="", help="for the title page")


def run(options: argparse.Namespace) -> int:
    reading = read(options.files, ReadOptions(encoding=options.encoding))
    if options.pdf:
        _check_report_path(options.pdf)
    monitor = TerminalMonitor()
    try:
        result = analyze(reading.model, _settings(options, reading.model), monitor)
    finally:
        monitor.clear()
    result.warnings[:0] = reading.warnings
    if options.pdf:
        result.warnings += _write_report(reading.model, result, options)
    if options.json:
        _print(msgspec.json.encode(result) + b"\n")
    else:
        from hazardtree.report.text import describe

        encoding = sys.stdout.encoding if sys.stdout else "utf-8"
        _print(describe(reading.model, result, encoding).encode(encoding))
    return 0


def _print(data: bytes) -> None:
    if sys.stdout is None:
        return
    try:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python would try the same bytes again as it exits, and complain a second time.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise _unwritable("The result", error.strerror) from None


def _check_report_path(path: Path) -> None:
    """Before the analysis, which may be long. `--pdf a.xml b.xml` must not cost the user a.xml."""
    try:
        if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            raise _unwritable(path, "it is a folder or read-only, or its folder is missing")
        if path.is_file() and path.suffix.lower() != ".pdf" and path.read_bytes()[:4] not in (b"", b"%PDF"):
            raise _unwritable(path, "it exists and is not a PDF. Put the report's name right after --pdf")
    except OSError as error:
        raise _unwritable(path, error.strerror) from None


def _unwritable(what: object, cause: str | None) -> InputError:
    return InputError(Fault("output", f"{what} cannot be written: {cause}."))


def _settings(options: argparse.Namespace, model: Model) -> Settings:
    given = {name: getattr(options, name, None) for name in Settings.__struct_fields__}
    if options.pdf:
        given |= {"importance": True, "measures": options.measures or bool(model.measures)}
    given["apply"] = tuple(options.apply or ())
    given["set_filter"] = SetFilter(options.max_order, options.min_probability, tuple(options.containing))
    if given["set_filter"] != SetFilter() and options.cut_sets is None and options.path_sets is None:
        message = (
            "--max-order, --min-probability and --containing filter sets. Add --cut-sets or --path-sets."
        )
        raise InputError(Fault("settings", message))
    return Settings(**{name: value for name, value in given.items() if value is not None})


def _write_report(model: Model, result: Result, options: argparse.Namespace) -> list[Fault]:
    from hazardtree.report.pdf import render

    stamp = Stamp(
        model.name or _text(options.files[0].stem), None, options.author, datetime.date.today().isoformat()
    )
    report = render(model, result, ReportOptions(tuple(options.section or SECTIONS), options.paper), stamp)
    try:
        options.pdf.write_bytes(report.data)
    except OSError as error:
        raise _unwritable(options.pdf, error.strerror) from None
    return report.warnings


def _text(text: str) -> str:
    """Bytes that the locale cannot decode are most likely UTF-8."""
    return text.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


def _number(text: str) -> float:
    try:
        return read_number(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _count(text: str) -> int:
    number = _number(text)
    if not number.is_integer():
        raise argparse.ArgumentTypeError(f'"{text}" is not a whole number.')
    return int(number)
