"""What the site's Python does with an answer before the checker sees it, and what it is given."""

import json
import subprocess
import sys
import zipfile

import pytest

from cg_teach.exercises import _running
from tools.site import checking
from tools.site.exercises import PYODIDE_DATA, PYODIDE_LOCK, CannotBuild, write_checker

RIGHT = "def step_size(A, r, d):\n    return np.dot(r, r) / (r @ A @ d)\n"


def check(code):
    return json.loads(checking.check("step-size", code, "step_size"))


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("def step_size(A, r, d)\n    return 1", "cannot read line 1"),
        ("def step_size(A, r, d):\nreturn 1", "four more spaces"),
        ("def step_size(A, r, d):\n    return q", "line 2:\n\n`return q`"),
        (RIGHT + "step_size(1)", "stopped at line 3"),
        (RIGHT + "raise SystemExit", "stopped at line 3"),
        ("import not_numpy", "NumPy and no other library"),
        ("def size(A, r, d):\n    return 1", "does not define `step_size`"),
        ("while True:\n    print(1)", "still running"),
        ("\0", "null bytes"),
        (" \n", "Not attempted"),
    ],
)
def test_code_that_goes_wrong_gets_a_verdict(code, said, monkeypatch):
    monkeypatch.setattr(_running, "PATIENCE", 0.2)
    outcome = check(code)
    assert said in outcome["verdict"]
    assert not outcome["passed"]
    assert len(outcome["printed"]) <= checking.LONGEST_PRINTOUT


def test_a_check_shows_prints_and_remembers_nothing():
    outcome = check(RIGHT + "print(6 * 7)")
    assert (outcome["passed"], outcome["printed"]) == (True, "42\n")
    assert "does not define" in check("pass")["verdict"]


def test_the_browser_gets_the_checkers_and_their_licences_but_no_widgets(tmp_path):
    write_checker(tmp_path, None)
    archive = tmp_path / "exercises" / "checkers.zip"
    names = zipfile.ZipFile(archive).namelist()
    assert not [name for name in names if "widgets" in name or "_cli" in name]
    code = RIGHT + "print(ct.cg(*ct.problems.shewchuk(), exact=True))"
    program = f"""import sys; sys.path.insert(0, {str(archive)!r}); import checking
assert checking.ct.__file__.startswith(sys.path[0])
print(checking.check("step-size", {code!r}, "step_size"))"""
    outcome = json.loads(subprocess.check_output([sys.executable, "-c", program]))
    assert outcome["passed"] and "13/75" in outcome["printed"]
    licences = (tmp_path / "exercises" / "LICENSES.txt").read_text(encoding="utf-8")
    assert all(name in licences for name in ("@codemirror/view", "markdown-it", "Permission is"))


def test_a_folder_that_is_not_the_pinned_pyodide_is_refused(tmp_path):
    with pytest.raises(CannotBuild, match=f"has no {PYODIDE_LOCK}"):
        write_checker(tmp_path / "first", tmp_path)
    for name in (PYODIDE_LOCK, "pyodide.js", "pyodide.asm.js", *PYODIDE_DATA):
        (tmp_path / name).write_text('"0.1.0"')
    with pytest.raises(CannotBuild, match="another version"):
        write_checker(tmp_path / "second", tmp_path)
