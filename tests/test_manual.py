"""The examples in the README and the manual run, and give what their comments say."""

import ast
import re
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
import scipy.io

ROOT = Path(__file__).parent.parent
EXAMPLE = re.compile(r"^```python\n(.*?)^```$", re.DOTALL | re.MULTILINE)
PAGES = [
    page
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    if EXAMPLE.search(page.read_text(encoding="utf-8"))
]
STATED = re.compile(r"  # (True|False|None|[\[(][\d, ]*[\])]|\d+)(?:$|[,;] )")


@pytest.fixture
def readers_files(tmp_path, monkeypatch):
    """The files that the examples suppose a reader to have."""
    monkeypatch.chdir(tmp_path)
    A, b = np.array([[4.0, 1], [1, 3]]), np.array([1.0, 2])
    scipy.io.mmwrite("stiffness.mtx", A)
    Path("loads.csv").write_text("1\n2\n")
    np.savez("system.npz", K=A, f=b)
    scipy.io.savemat("from_suitesparse.mat", {"Problem": {"A": A, "b": b}})
    plt.switch_backend("agg")
    yield
    plt.close("all")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of_a_page_run_in_order(page, readers_files):
    scope = {}
    code = "\n".join(EXAMPLE.findall(page.read_text(encoding="utf-8")))
    for statement in ast.parse(code).body:
        if not isinstance(statement, ast.Expr):
            exec(ast.unparse(statement), scope)
            continue
        value = eval(ast.unparse(statement), scope)
        line = code.splitlines()[statement.end_lineno - 1]
        assert repr(value), line
        if stated := STATED.search(line):
            assert value == ast.literal_eval(stated[1]), line


def test_the_lecturers_sliders_drive_the_explorer():
    examples = EXAMPLE.findall((ROOT / "docs" / "widgets.md").read_text(encoding="utf-8"))
    scope = {}
    exec(examples[0] + next(code for code in examples if "IntSlider" in code), scope)
    scope["corner"].value, scope["explorer"].step = 20, 2
    assert scope["explorer"].A == [[3, 2], [2, 20]]
    assert scope["step"].value == 2
