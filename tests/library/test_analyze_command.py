import doctest
import io
import json
import os
import sys
from importlib.resources import files

import docx
import numpy as np
import pytest

import hazardtree
from cli.main import main
from hazardtree import library

METHANE = str(files("hazardtree.examples") / "methane-explosion.json")


def run(capsys, *arguments):
    status = main(["analyze", *map(str, arguments)])
    return status, *capsys.readouterr()


def test_json_has_the_fixed_keys_and_nothing_that_was_not_asked(capsys):
    status, out, _ = run(capsys, METHANE, "--json")
    result = json.loads(out)
    assert status == 0
    assert result["probability"] == pytest.approx(0.11804e-9, rel=1e-4)
    assert (result["top"], result["method"], result["warnings"]) == ("EXPLOSION", "exact", [])
    assert {"annual_probability", "frequency_class", "seconds", "gates"} <= result.keys()
    assert not {"interval", "pairs", "cut_sets", "uncertainty", "plan"} & result.keys()
    assert "weight" not in result["events"]["Z1"]


def test_tables_rank_the_causes(capsys):
    _, out, _ = run(capsys, METHANE, "--importance", "--cut-sets", "1e1", "--containing", "Z2")
    ranking = out.split("Leaves\n")[1].splitlines()[1:5]
    assert [line.split()[1] for line in ranking] == ["Z7", "Z1", "Z6", "Z10"]
    assert "listed the 6 most probable among those that hold Z2" in out
    assert "Single points of failure: none." in out


def test_a_pdf_is_written(capsys, tmp_path):
    assert run(capsys, METHANE, "--pdf", tmp_path / "report.pdf", "--section", "summary")[0] == 0
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")


def test_a_word_file_is_written_beside_the_pdf(capsys, tmp_path):
    both = "--docx", tmp_path / "report.docx", "--pdf", tmp_path / "report.pdf"
    assert run(capsys, METHANE, *both, "--section", "summary")[0] == 0
    assert "Leading causes" in [each.text for each in docx.Document(str(both[1])).paragraphs]
    assert both[3].read_bytes().startswith(b"%PDF")


def test_a_word_file_overwrites_neither_a_workbook_nor_the_pdf(capsys, tmp_path):
    (workbook := tmp_path / "model.xlsx").write_bytes(b"PK\3\4")
    status, _, err = run(capsys, "--docx", workbook, METHANE)
    assert (status, workbook.read_bytes()) == (2, b"PK\3\4")
    assert "right after --docx" in err
    assert "the same name" in run(capsys, METHANE, "--docx", tmp_path / "a", "--pdf", tmp_path / "a")[2]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([METHANE, "--top", "IGNITON"], 'Did you mean "IGNITION"?'),
        ([METHANE, "--simulate", "1e11"], '"simulate" must be at most 10000000000.'),
        ([METHANE, "--max-order", "2"], "Add --cut-sets"),
        ([METHANE, "--top", "Z\udcff"], "no event"),
        ([METHANE, "--pdf", "/no/such/folder/report.pdf"], "cannot be written"),
        (["absent.json"], "absent.json"),
    ],
)
def test_bad_input_gives_status_two_and_the_cause(capsys, arguments, words):
    status, out, err = run(capsys, *arguments)
    assert (status, out) == (2, "")
    assert words in err


def test_the_library_reads_changes_writes_and_analyses_plain_data(tmp_path):
    model = hazardtree.read(METHANE)
    next(event for event in model["events"] if event["id"] == "Z7")["model"]["value"] = np.float64(1e-3)
    hazardtree.write(model, tmp_path / "changed.json")
    result = hazardtree.analyze(hazardtree.read(tmp_path / "changed.json"), importance=True)
    assert result["probability"] == pytest.approx(0.11804e-8, rel=1e-4)
    assert result["events"]["Z7"]["rrw"] == "inf"
    with pytest.raises(hazardtree.InputError, match="cutsets"):
        hazardtree.analyze(model, cutsets=3)
    with pytest.raises(hazardtree.InputError, match="dictionary"):
        hazardtree.analyze(METHANE)


def test_the_librarys_example_holds():
    assert doctest.testmod(library) == (0, 2)


def test_a_model_file_is_not_overwritten_by_the_report(capsys, tmp_path):
    part = tmp_path / "part.xml"
    part.write_text("<opsa-mef/>")
    status, _, err = run(capsys, "--pdf", part, METHANE)
    assert (status, part.read_text()) == (2, "<opsa-mef/>")
    assert "is not a PDF" in err


@pytest.mark.parametrize("encoding", ["ascii", "latin-1", "cp1251"])
def test_numbers_stay_readable_where_the_terminal_is_not_utf_8(monkeypatch, encoding):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding))
    assert main(["analyze", METHANE, "--importance", "--simulate", "100"]) == 0
    out = sys.stdout.buffer.getvalue().decode(encoding)
    assert "1.18e-10" in out
    assert "\\" not in out


def test_a_reader_that_stops_early_is_no_error(monkeypatch):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as pipe:
        monkeypatch.setattr(sys, "stdout", pipe)
        assert main(["analyze", METHANE, "--json"]) == 0
