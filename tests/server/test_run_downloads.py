import csv
import io

import docx
import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from audit.models import Entry
from tests.support.api import update
from tests.support.jobs import ask, fetch, finished, work_off


def download(seat, run, path):
    response = seat.caller.get(f"runs/{run['id']}/{path}")
    assert response.status_code == 200, response.content
    return response


def report(seat, run, query=""):
    assert seat.caller.get(f"runs/{run['id']}/report.pdf{query}").status_code == 202
    work_off()
    response = download(seat, run, f"report.pdf{query}")
    pdf = PdfReader(io.BytesIO(response.content))
    return response, pdf, " ".join(" ".join(page.extract_text() for page in pdf.pages).split())


def test_a_report_has_the_labels_of_its_revision(me):
    run = finished(me, importance=True)
    me.edit(update("A", label="Pump seizes"))
    ask(me, importance=True)
    response, _, text = report(me, run, "?sections=inputs")
    assert "Pump seizes" in text and "Pump fails" not in text and "Revision 2" in text
    assert response["Content-Disposition"] == 'attachment; filename="Pump-station-TOP-revision-2-report.pdf"'
    _, pdf, text = report(me, run, "?sections=inputs&revision=1&paper=letter")
    assert "Pump fails" in text and "Pump seizes" not in text and "Revision 1" in text
    assert (pdf.pages[0].mediabox.width, pdf.pages[0].mediabox.height) == (612, 792)


def test_the_word_file_is_made_apart_from_the_pdf(me):
    run = finished(me, importance=True)
    report(me, run, "?sections=inputs")
    assert fetch(me, run, "report/?sections=inputs&format=docx")["status"] == "queued"
    assert me.caller.get(f"runs/{run['id']}/report.docx?sections=inputs").status_code == 202
    work_off()
    response = download(me, run, "report.docx?sections=inputs")
    assert response["Content-Type"].endswith("wordprocessingml.document")
    assert response["Content-Disposition"].endswith('revision-1-report.docx"')
    file = docx.Document(io.BytesIO(response.content))
    assert "Pump fails" in [cell.text for table in file.tables for row in table.rows for cell in row.cells]
    assert download(me, run, "report.pdf?sections=inputs").content.startswith(b"%PDF")


def test_each_download_is_logged_once_its_bytes_go_out(me):
    run = finished(me)
    before = Entry.objects.count()
    report(me, run, "?sections=scope")
    download(me, run, "tables/events.csv")
    assert [entry.detail for entry in Entry.objects.order_by("pk")[before:]] == [
        "Draft as PDF, of revision 1",
        "events.csv, of revision 1",
    ]


def test_a_reports_warnings_reach_the_user(me):
    me.edit(update("A", label="No font has \U000f0abc"))
    run = finished(me)
    response, _, _ = report(me, run)
    state = fetch(me, run, "report/")
    assert state["status"] == "done" and int(response["X-Report-Warnings"]) == len(state["warnings"])
    assert any("font" in warning["message"] for warning in state["warnings"])


def test_downloads_need_a_result(me):
    run = ask(me)
    path = f"runs/{run['id']}/"
    assert [me.caller.get(path + name).status_code for name in ("report.pdf", "tables.xlsx")] == [202, 409]
    assert "sumary" in me.caller.get(f"{path}report.pdf?sections=sumary").json()["message"]
    me.caller.post(f"{path}cancel/")
    assert me.caller.get(f"{path}report.pdf").status_code == 409


def test_tables_hold_numbers_as_numbers_and_text_as_text(me):
    me.edit(update("B", label="=1+1"))
    run = finished(me, importance=True, cut_sets=1)
    names = fetch(me, run, "tables/")
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(download(me, run, "tables.xlsx").content))
    assert workbook.sheet_names == names
    header, *rows = workbook.get_sheet_by_name("events").to_python()
    leaves = {row[header.index("Event")]: dict(zip(header, row, strict=True)) for row in rows}
    # Without B the top has 0.1 · 0.5.
    assert (leaves["B"]["Label"], leaves["B"]["Contribution"]) == ("=1+1", pytest.approx(0.14 - 0.05))

    def lines(name):
        return list(
            csv.reader(download(me, run, f"tables/{name}.csv").content.decode("utf-8-sig").splitlines())
        )

    assert not any(cell.startswith("=") for row in lines("events") for cell in row)
    assert lines("cut-sets")[1][1] == "B, C" and "left out 1" in lines("cut-sets")[-1][0]
    assert me.caller.get(f"runs/{run['id']}/tables/pairs.csv").status_code == 404


def test_a_download_name_holds_only_letters_and_digits(me):
    me.edit({"op": "update", "project": True, "set": {"name": '../Шахта "№5"; x.exe'}})
    disposition = download(me, finished(me), "tables/events.csv")["Content-Disposition"]
    assert (
        disposition
        == "attachment; filename*=utf-8''%D0%A8%D0%B0%D1%85%D1%82%D0%B0-5-x-exe-TOP-revision-2-events.csv"
    )
