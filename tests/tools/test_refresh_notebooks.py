"""A refreshed notebook passes strict nbval, and stops passing when a number changes."""

import base64
import os
import re
import shutil
import subprocess
import sys
import zlib

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tools.refresh_notebooks import COURSE, main

WIDGET = """
import ipywidgets

class Pictured(ipywidgets.IntSlider):
    def _repr_mimebundle_(self, **options):
        forms = {"text/html": f"<p>{self.model_id}</p>", "image/png": "AAAA"}
        return super()._repr_mimebundle_(**options) | forms

Pictured(6 * 7)
"""
SOURCES = [
    "from IPython.display import HTML, Markdown",
    "object()",
    WIDGET,
    "6 * 7",
    "print(6 * 7)",
    "print(6 * 7)",
    "Markdown(f'${6 * 7}$')",
    "HTML(f'<td>{6 * 7}</td>')",
]


def write(path, sources):
    cells = [new_code_cell(source) for source in sources]
    metadata = {"tags": ["solution"], "slideshow": {"slide_type": "-"}, "editable": True}
    nbformat.write(new_notebook(cells=[*cells, new_markdown_cell("α", metadata=metadata)]), path)
    return path


def nbval(folder):
    shutil.copy(COURSE.parent / "conftest.py", folder)
    return subprocess.run(
        [sys.executable, "-m", "pytest", "--nbval", "-rA", "--color=no"],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(COURSE.parent)},
        capture_output=True,
        text=True,
    ).stdout


@pytest.fixture(scope="module")
def refreshed(tmp_path_factory):
    path = write(tmp_path_factory.mktemp("course") / "lesson.ipynb", SOURCES)
    assert main([str(path)]) == 0
    return path


def test_a_widget_is_stored_as_its_picture_and_text(refreshed):
    notebook = nbformat.read(refreshed, as_version=4)
    assert set(notebook.cells[2].outputs[0].data) == {"image/png", "text/plain"}
    assert "widgets" not in notebook.metadata


def test_only_the_authors_metadata_is_kept(refreshed):
    *code, prose = nbformat.read(refreshed, as_version=4).cells
    assert all(cell.metadata == {} for cell in code)
    assert prose.metadata == {"tags": ["solution"], "slideshow": {"slide_type": ""}}


def test_the_same_sources_give_the_same_file(refreshed, tmp_path):
    again = write(tmp_path / "again.ipynb", SOURCES)
    main([str(again)])
    assert again.read_bytes() == refreshed.read_bytes()


def test_a_failing_notebook_is_reported_and_left_alone(tmp_path, capsys):
    path = write(tmp_path / "broken.ipynb", ["1 / 0"])
    before = path.read_bytes()
    assert main([str(path), str(tmp_path / "absent.ipynb")]) == 1
    assert path.read_bytes() == before
    assert re.search(r"(?s)ZeroDivisionError.*absent\.ipynb", capsys.readouterr().err)


def test_nbval_passes_the_notebook_and_fails_each_changed_number(refreshed, tmp_path):
    text = refreshed.read_text(encoding="utf-8")
    (tmp_path / "same.ipynb").write_text(text, encoding="utf-8")
    (tmp_path / "changed.ipynb").write_text(text.replace("6 * 7", "6 * 8"), encoding="utf-8")
    report = nbval(tmp_path)
    failed = re.findall(r"^FAILED (\w+)\.ipynb::Cell (\d)", report, re.MULTILINE)
    assert failed == [("changed", cell) for cell in "234567"], report
    assert "6 failed, 10 passed" in report


def test_nbval_notices_a_stored_state_that_lacks_a_field(tmp_path):
    source = "import cg_teach as ct\nct.widgets.Flipbook([[[0.0, 1.0]]])"
    path = write(tmp_path / "lesson.ipynb", [source])
    main([str(path)])
    notebook = nbformat.read(path, as_version=4)
    stored = notebook.cells[0].outputs[0].metadata.cg_teach
    stored.state = base64.b64encode(zlib.compress(b'{"step": 0}')).decode()
    nbformat.write(notebook, tmp_path / "stale.ipynb")
    report = nbval(tmp_path)
    assert re.findall(r"^FAILED (\w+)", report, re.MULTILINE) == ["stale"], report
