import asyncio
import json
import shlex
from pathlib import Path

import nbformat
import pytest

import cg_teach as ct
from cg_teach._cli import contents, course, main, server
from cg_teach.widgets._shared import page

FIRST, SECOND = "00_first.ipynb", "01_second.ipynb"


def write(path, source, **fields):
    cell = nbformat.v4.new_code_cell(source, **fields)
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), path)


@pytest.fixture
def source(tmp_path, monkeypatch):
    """A course of two lessons, which the tests may revise."""
    folder = tmp_path / "source"
    folder.mkdir()
    for name in (FIRST, SECOND):
        write(folder / name, name)
    monkeypatch.setattr(course, "lessons", lambda: sorted(folder.glob("*.ipynb")))
    return folder


@pytest.fixture
def own(tmp_path):
    return tmp_path / "cg-course"


@pytest.fixture
def served(monkeypatch):
    calls = []
    monkeypatch.setattr(server, "serve", lambda *arguments: calls.append(arguments))
    return calls


@pytest.fixture
def lab(source, served, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "data"))

    def lab(*arguments, code=0):
        assert main(["lab", *arguments]) == code
        return "".join(capsys.readouterr())

    return lab


def test_copies_the_course_and_later_only_what_is_missing(lab, source, own, served):
    assert "Added lessons: 00, 01" in lab()
    assert served == [(Path("cg-course"), FIRST, [])]
    write(own / FIRST, "my work")
    (own / SECOND).unlink()
    output = lab()
    assert "Added lessons: 01\n" in output
    assert FIRST not in output
    assert "my work" in (own / FIRST).read_text()
    assert json.loads((own / SECOND).read_bytes()) == json.loads((source / SECOND).read_bytes())


def test_tells_a_revised_lesson_from_an_edited_copy(lab, source, own):
    lab()
    write(own / FIRST, FIRST, execution_count=1)  # Run and saved, which is not edited.
    write(own / SECOND, "my work")
    for name in (FIRST, SECOND):
        write(source / name, "revised")
    before = {path: path.read_bytes() for path in own.glob("*.ipynb")}
    output = lab()
    assert f"{FIRST} has a newer version; you have not edited" in output
    assert f"{SECOND} has a newer version; your copy has your edits" in output

    advice = next(line for line in output.splitlines() if "--fresh" in line)
    lab(*shlex.split(advice)[2:])
    assert "revised" in (own / "01_second-fresh.ipynb").read_text()
    assert all(path.read_bytes() == content for path, content in before.items())
    assert "newer" not in lab()


def test_a_fresh_copy_never_replaces_an_earlier_one(lab, own, served):
    lab()
    lab("--fresh", "1")
    write(own / "01_second-fresh.ipynb", "my work")
    lab("--fresh", "1")
    assert served[-1][1] == "01_second-fresh-2.ipynb"
    assert "my work" in (own / "01_second-fresh.ipynb").read_text()


def test_reads_the_record_as_the_first_release_wrote_it(lab, own):
    own.mkdir()
    write(own / FIRST, "abc")
    sha256_of_abc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
    (own / ".cg-teach.json").write_text(json.dumps({"format": 1, "copied": {FIRST: sha256_of_abc}}))
    assert "you have not edited" in lab()


@pytest.mark.parametrize("record", ["{", "[]", '{"format": 2, "copied": {}}'])
def test_survives_a_damaged_or_later_record_and_a_damaged_notebook(lab, own, record):
    own.mkdir()
    (own / FIRST).write_text("not a notebook")
    (own / course.RECORD).write_text(record)
    assert "no record of which one changed" in lab()
    assert (own / FIRST).read_text() == "not a notebook"
    assert ((own / course.RECORD).read_text() == record) == ("2" in record)


@pytest.mark.parametrize(
    ("arguments", "folder", "options"),
    [
        ("--port 8890", "cg-course", "--port 8890"),
        ("--no-browser mine --port=1", "mine", "--no-browser --port=1"),
        ("--ip localhost a/b", "a/b", "--ip localhost"),
    ],
)
def test_other_options_go_to_jupyterlab(lab, served, arguments, folder, options):
    lab(*arguments.split())
    assert served == [(Path(folder), FIRST, options.split())]


def test_opening_the_sources_writes_nothing(lab, source):
    lab(str(source))
    assert sorted(path.name for path in source.iterdir()) == [FIRST, SECOND]


def test_bad_arguments(lab, source, served):
    assert "no lesson '7'" in lab("--fresh", "7", code=2)
    assert "is a file" in lab(str(source / FIRST), code=2)
    assert "one folder" in lab("my", "course", code=2)
    assert not served


def test_copy_starts_no_server_and_advises_itself(lab, source, own, served, capsys):
    assert main(["copy"]) == 0
    assert sorted(path.name for path in own.glob("*.ipynb")) == [FIRST, SECOND]
    write(source / FIRST, "revised")
    assert main(["copy", str(own)]) == 0
    assert f"cg-teach copy {own} --fresh 00" in capsys.readouterr().out
    assert not served


def shown(widget):
    return nbformat.v4.new_output("display_data", widget._repr_mimebundle_()[0])


def test_a_copy_gets_back_the_form_that_the_stored_lesson_leaves_out(lab, source, own):
    output = shown(ct.widgets.Explorer(layers=["arrows"], step=1))
    live = output.data["text/html"]
    page.fold(output)
    write(source / FIRST, "", outputs=[output])
    assert (source / FIRST).stat().st_size < len(live) / 3
    lab()
    (copied,) = nbformat.read(own / FIRST, as_version=4).cells[0].outputs
    assert copied.data["text/html"] == live
    assert page.VIEW not in copied.data


def test_a_view_saved_elsewhere_is_mended_on_reading_and_the_file_is_left_alone(tmp_path):
    slider = {page.VIEW: {"model_id": "1"}, "text/plain": "IntSlider()"}
    outputs = [shown(ct.widgets.Explorer()), nbformat.v4.new_output("display_data", slider)]
    write(tmp_path / FIRST, "", outputs=outputs)
    before = (tmp_path / FIRST).read_bytes()
    notary = nbformat.sign.NotebookNotary(db_file=":memory:", secret=b"test")
    model = asyncio.run(contents.Contents(root_dir=str(tmp_path), notary=notary).get(FIRST))
    ours, other = (output.data for output in model["content"].cells[0].outputs)
    assert set(ours) == {"text/plain", "text/html", "image/png"}
    assert page.VIEW not in other and "Run this cell" in other["text/markdown"]
    assert (tmp_path / FIRST).read_bytes() == before


def test_views_are_kept_where_the_notebook_stores_their_state():
    cells = [{"outputs": [{"data": {page.VIEW: {}}}]}]
    contents.drop_views(
        {"type": "notebook", "content": {"metadata": {"widgets": 1}, "cells": cells}}
    )
    assert page.VIEW in cells[0]["outputs"][0]["data"]
