"""`hazardtree verify`: checks the download of an issued report, without a server."""

import argparse
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from cli.progress import TerminalMonitor
from hazardtree.issued.download import REPORT, read_download
from hazardtree.issued.record import NOT_A_SIGNATURE, SHORT_FINGERPRINT, Record, digest
from hazardtree.issued.verification import Verification
from hazardtree.methods.settings import Settings
from hazardtree.methods.warm_up import collect_seldom

DIFFERS = 1
_LABEL_WIDTH = 13


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the ZIP archive, or the folder of its files")
    parser.add_argument(
        "--fingerprint",
        type=_fingerprint,
        help=f"the one that you expect, or its first {SHORT_FINGERPRINT} characters or more",
    )
    parser.add_argument("--files-only", action="store_true", help="compute and typeset nothing again")


def run(options: argparse.Namespace) -> int:
    collect_seldom()
    verification = Verification(read_download(options.file))
    if record := verification.record:
        for label, text in _heading(record, verification):
            _say(label, text)
        print()
    monitor, outcomes = TerminalMonitor(Settings().memory), Counter[str]()
    for check in verification.checks(monitor, options.fingerprint or "", not options.files_only):
        monitor.clear()
        outcomes[check.outcome] += 1
        first, *rest = check.finding.split("\n")
        _say("DIFFERS" if check.outcome == "differs" else check.outcome, f"{check.subject}: {first}")
        for line in rest:
            _say("", line)
    if outcomes["differs"]:
        print("\nNOT VERIFIED: something differs from what was issued.")
        return DIFFERS
    print("\nNothing differs, but not all could be checked." if outcomes["not checked"] else "\nAll agrees.")
    if not options.fingerprint:
        print(
            "Anyone can make a download that agrees with itself. Compare the fingerprint with one you trust."
        )
    print(f"{NOT_A_SIGNATURE}\nNo file can show that an issue was later withdrawn or replaced.")
    return 0


def _heading(record: Record, verification: Verification) -> Iterator[tuple[str, str]]:
    yield "Project", f"{record.project}, revision {record.revision}"
    yield "Issue", f"{record.issue}: {record.name}"
    if record.company or record.document_number:
        yield "Document", ", ".join(filter(None, (record.company, record.document_number)))
    signers = [("Prepared by", record.prepared_by), *(("Approved by", each) for each in record.approved_by)]
    for label, signer in signers:
        when = f", {signer.time:%Y-%m-%d %H:%M} UTC" if signer.time else ""
        yield label, f"{signer.name} ({signer.username}){when}{', also edited the model' * signer.edited}"
    if record.accepted:
        yield "Reservations", f"{len(record.accepted):,} accepted"
    yield "Fingerprint", verification.fingerprint
    if REPORT in verification.files:
        yield "PDF SHA-256", digest(verification.files[REPORT])


def _say(label: str, text: str) -> None:
    """A name in a file must not be able to write a line of its own, or move the cursor."""
    plain = "".join(letter if letter.isprintable() else " " for letter in text)
    encoding = sys.stdout.encoding
    print(f"{label:{_LABEL_WIDTH}}{plain}".encode(encoding, "backslashreplace").decode(encoding), flush=True)


def _fingerprint(text: str) -> str:
    plain = "".join(text.split()).lower()
    if not re.fullmatch(f"[0-9a-f]{{{SHORT_FINGERPRINT},64}}", plain):
        raise argparse.ArgumentTypeError(f"give {SHORT_FINGERPRINT} to 64 of the characters 0-9 and a-f.")
    return plain
