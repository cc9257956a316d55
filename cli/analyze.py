"""`hazardtree analyze`: analyse a model without a server."""

import argparse
import datetime
import os
import sys
from pathlib import Path
from typing import Any

import msgspec
from msgspec import inspect

from cli.progress import TerminalMonitor
from cli.reading import add_reading_arguments, reading_options
from hazardtree.formats.files import read
from hazardtree.formats.numbers import read_number
from hazardtree.methods.analyses import ANALYSES
from hazardtree.methods.analysis import analyze
from hazardtree.methods.results.result import Result
from hazardtree.methods.settings import SetFilter, Settings
from hazardtree.methods.warm_up import collect_seldom
from hazardtree.model.base import About, fields_of
from hazardtree.model.faults import Fault, InputError
from hazardtree.model.project import Model
from hazardtree.report.needs import for_report
from hazardtree.report.options import MEDIA_TYPES, SECTIONS, Format, ReportOptions, Stamp

_WARNINGS_WITH_A_REFUSAL = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", type=Path, help="several files make one model")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    add_reading_arguments(parser)

    asking = [name for analysis in ANALYSES for name in analysis.settings]
    analyses, settings = parser.add_argument_group("analyses"), parser.add_argument_group("settings")
    fields = {field.name: field.type for field in inspect.type_info(Settings).fields}  # type: ignore[attr-defined]
    for name, about in fields_of(Settings).items():
        if about.explanation:
            group = analyses if name in asking else settings
            group.add_argument(
                f"--{name.replace('_', '-')}", help=about.explanation, **_reading(fields[name], about)
            )

    add = parser.add_argument_group("filters of cut sets and path sets").add_argument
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

    add = parser.add_argument_group("report").add_argument
    add("--pdf", metavar="OUT", type=Path, help="write a PDF report, with the analyses that it needs")
    add("--docx", metavar="OUT", type=Path, help="write the same report for Word")
    add("--paper", choices=["a4", "letter"], default="a4")
    add(
        "--section",
        choices=SECTIONS,
        metavar="NAME",
        action="append",
        help=f"only these: {', '.join(SECTIONS)}",
    )
    add("--author", type=_text, default="", help="for the title page")


def _reading(shape: inspect.Type, about: About) -> dict[str, Any]:
    """How the flag for a setting of this type is read."""
    match shape:
        case inspect.UnionType(types=(given, *_)):
            return _reading(given, about)
        case inspect.BoolType():
            return {"action": "store_true"}
        case inspect.LiteralType(values=values):
            return {"choices": values}
        case inspect.VarTupleType(item_type=item):
            return _reading(item, about) | {"action": "append"}
    read = {inspect.IntType: _count, inspect.FloatType: _number, inspect.StrType: _text}[type(shape)]
    return {"type": read, "metavar": about.unit.upper()}


def run(options: argparse.Namespace) -> int:
    collect_seldom()
    reading = read(options.files, reading_options(options))
    reports = _reports_asked(options)
    monitor = TerminalMonitor(options.memory or Settings().memory)
    try:
        result = analyze(reading.model, _settings(options, reading.model), monitor)
    except InputError as error:
        # A warning of the reader may hold the file and line of what is refused here.
        raise InputError([*reading.warnings[:_WARNINGS_WITH_A_REFUSAL], *error.faults]) from None
    finally:
        monitor.clear()
    result.warnings[:0] = reading.warnings
    made = [fault for kind in reports for fault in _write_report(reading.model, result, options, kind)]
    result.warnings += dict.fromkeys(made)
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


def _reports_asked(options: argparse.Namespace) -> list[Format]:
    kinds = [kind for kind in MEDIA_TYPES if getattr(options, kind)]
    for kind in kinds:
        _check_report_path(getattr(options, kind), kind)
    if options.pdf and options.docx and os.path.realpath(options.pdf) == os.path.realpath(options.docx):
        raise _unwritable(options.docx, "--pdf has the same name. Give each report its own")
    return kinds


def _check_report_path(path: Path, kind: Format) -> None:
    """Before the analysis, which may be long. `--pdf a.xml b.xml` must not cost the user a.xml."""
    try:
        if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            raise _unwritable(path, "it is a folder or read-only, or its folder is missing")
        # A Word file is not known by its first bytes, which a workbook with a model has too.
        name, starts = ("a PDF", (b"", b"%PDF")) if kind == "pdf" else ("named as a Word file", (b"",))
        if path.is_file() and path.suffix.lower() != f".{kind}" and path.read_bytes()[:4] not in starts:
            raise _unwritable(
                path, f"it exists and is not {name}. Put the report's name right after --{kind}"
            )
    except OSError as error:
        raise _unwritable(path, error.strerror) from None


def _unwritable(what: object, cause: str | None) -> InputError:
    return InputError(Fault("output", f"{what} cannot be written: {cause}."))


def _settings(options: argparse.Namespace, model: Model) -> Settings:
    given = {name: getattr(options, name, None) for name in Settings.__struct_fields__}
    given["apply"] = tuple(options.apply or ())
    given["set_filter"] = SetFilter(options.max_order, options.min_probability, tuple(options.containing))
    if given["set_filter"] != SetFilter() and options.cut_sets is None and options.path_sets is None:
        message = (
            "--max-order, --min-probability and --containing filter sets. Add --cut-sets or --path-sets."
        )
        raise InputError(Fault("settings", message))
    settings = Settings(**{name: value for name, value in given.items() if value is not None})
    return for_report(settings, model) if options.pdf or options.docx else settings


def _write_report(model: Model, result: Result, options: argparse.Namespace, kind: Format) -> list[Fault]:
    from hazardtree.report.rendering import render

    stamp = Stamp(
        model.name or _text(options.files[0].stem), None, options.author, datetime.date.today().isoformat()
    )
    chosen, path = (
        ReportOptions(tuple(options.section or SECTIONS), options.paper, kind),
        getattr(options, kind),
    )
    report = render(model, result, chosen, stamp)
    try:
        path.write_bytes(report.data)
    except OSError as error:
        raise _unwritable(path, error.strerror) from None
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
