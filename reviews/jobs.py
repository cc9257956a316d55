"""A worker's side of a review: its figures, and its reports. Either may be begun again after a crash."""

import time
import zlib

import msgspec
from django.conf import settings as server
from django.db import transaction

from analysis.models import Queue
from analysis.payloads import RunSummary
from analysis.runs.summaries import summarise
from analysis.workers.analysing import SHORT_CPU_SECONDS
from analysis.workers.claims import Claim
from analysis.workers.diagrams import shelf
from hazardtree.engine.monitor import Cancelled, Monitor, Progress
from hazardtree.formats.native import read_json
from hazardtree.issued.checklist import checklist
from hazardtree.issued.download import LOGO, MODEL, RECORD, REPORT, RESULTS, write_download
from hazardtree.issued.record import Record, digest
from hazardtree.issued.tops import Depth, Top, examine
from hazardtree.methods.settings import Settings
from hazardtree.methods.verdict.rule import RULES
from hazardtree.model.project import Model
from hazardtree.report.whole_study.exceedance import hidden_exceedance
from reviews.issuing import settle
from reviews.lookup import control_of
from reviews.models import Figures, Issue, Printing, Review
from reviews.payloads import Findings, TopFigures
from trees.access import wait_for_writers
from trees.live.broadcast import announce

_REPORT_SECONDS = 0.4


def compute_figures(claim: Claim) -> None:
    figures = Figures.objects.select_related("review").filter(pk=claim.job_id).first()
    if figures is None:
        return
    model = read_json(MODEL, zlib.decompress(figures.model)).model
    depth, memory = (
        msgspec.json.decode(figures.depth, type=Depth),
        min(Settings().memory, server.RUN_MEMORY_LIMIT),
    )
    tops = list(examine(model, depth, memory, _Monitor(claim)))
    results = msgspec.json.encode(tops)
    findings = Findings(model.name, [_headline(model, each) for each in tops], checklist(model, tops))
    found = {
        "results": zlib.compress(results),
        "digests": figures.digests | {RESULTS: digest(results)},
        "findings": msgspec.json.encode(findings).decode(),
    }
    with transaction.atomic():
        wait_for_writers(figures.review.project_id)
        if claim.finish(**found, rules=RULES, progress={}):
            review = Review.objects.get(pk=figures.review_id)
            settle(review)
            announce(review.project, "reviews")


def _headline(model: Model, top: Top) -> TopFigures:
    summary = msgspec.convert(summarise(top.result), RunSummary) if top.result else None
    labels = {} if top.tree else {each.id: each.label for each in model.consequences}
    return TopFigures(
        top.tree, top.name, summary, labels, hidden_exceedance(top.result) if top.result else 0.0
    )


class _Monitor(Monitor):
    def __init__(self, claim: Claim) -> None:
        self.claim, self.shelf = claim, shelf()
        self.cpu_at_start, self.written = time.process_time(), time.monotonic()

    def report(self, progress: Progress) -> None:
        if time.monotonic() - self.written < _REPORT_SECONDS:
            return
        if self.claim.queue == Queue.SHORT and time.process_time() - self.cpu_at_start > SHORT_CPU_SECONDS:
            self.claim.hand_over(Queue.LONG)
            raise Cancelled
        if not self.claim.beat(progress={"progress": progress.fraction or 0.0, "stage": progress.stage}):
            raise Cancelled
        self.written = time.monotonic()


def print_review(claim: Claim) -> None:
    from hazardtree.issued.printing import print_report  # Loads the typesetter.

    printing = Printing.objects.select_related("review__project").filter(pk=claim.job_id).first()
    if printing is None:
        return
    figures = Figures.objects.get(review=printing.review)
    issue = None if printing.order else Issue.objects.defer("download").get(review=printing.review)
    written = bytes(issue.record) if issue else printing.order.encode()
    stored_logo = issue.logo if issue else control_of(printing.review.project).logo
    logo = bytes(stored_logo) if stored_logo else None
    files = {MODEL: zlib.decompress(figures.model), RESULTS: zlib.decompress(figures.results or b"")}
    report = print_report(
        msgspec.json.decode(written, type=Record),
        read_json(MODEL, files[MODEL]).model,
        msgspec.json.decode(files[RESULTS], type=list[Top]),
        logo,
        issue.fingerprint if issue else "",
        "docx" if printing.form == "docx" else "pdf",
    )
    if not (issue and printing.form == "issue"):
        claim.finish(data=report)
        return
    files = {REPORT: report, RECORD: written, **files, **({LOGO: logo} if logo else {})}
    download = write_download(files, issue.created)
    with transaction.atomic():
        if claim.finish():
            unmade = Issue.objects.filter(pk=issue.pk, download=None)
            unmade.update(download=download, pdf_digest=digest(report))
