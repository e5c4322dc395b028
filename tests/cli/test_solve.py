import csv
import io
import os
import re
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse
import scipy.sparse.linalg

import cg_teach as ct
from cg_teach import solver
from cg_teach._cli import main, spelling
from cg_teach._cli import solve as solve_module
from cg_teach.recurrence import conjugate_gradient


@pytest.fixture
def solve(tmp_path, monkeypatch, capsys):
    """Run the command in a folder that holds Wikipedia's example; return what it prints."""
    monkeypatch.chdir(tmp_path)
    Path("A.txt").write_text("[4 1; 1 3]")
    Path("b.txt").write_text("1\n2\n")

    def solve(*arguments, code=0):
        assert main(["solve", *map(str, arguments)]) == code
        out, err = capsys.readouterr()
        assert not (out if code == 2 else err)
        return out + err

    return solve


def verdicts(output):
    return re.findall(r"^\((?:9|17|35)\) .*?  (holds|fails|does not apply)", output, re.MULTILINE)


@pytest.mark.parametrize("jacobi", [False, True])
@pytest.mark.parametrize("name", ["nos4", "bcsstk03", "494_bus", "LFAT5", "gr_30_30"])
def test_positive_definite_matrices_are_solved(solve, matrices, name, jacobi):
    file = matrices / f"{name}.mtx"
    output = solve(file, "--solution", "x.txt", *["--jacobi"] * jacobi)
    A = scipy.io.mmread(file, spmatrix=False)
    b = A @ np.ones(A.shape[0])
    assert np.linalg.norm(b - A @ np.loadtxt("x.txt")) <= 1.01e-10 * np.linalg.norm(b)
    assert "b = A·ones" in output
    outer = "does not apply" if jacobi else "holds"
    assert verdicts(output) == [outer, "holds", outer]

    theirs, M = [], scipy.sparse.diags_array(1 / A.diagonal()) if jacobi else None
    scipy.sparse.linalg.cg(A, b, rtol=1e-10, M=M, callback=theirs.append)
    steps = int(re.search(r"Converged in (\d+) steps", output)[1])
    assert steps == pytest.approx(len(theirs), rel=0.1, abs=8)


def test_the_other_matrices_are_refused(solve, matrices):
    assert "not positive definite" in solve(matrices / "bcspwr01.mtx", code=1)
    assert "symmetric" in solve(matrices / "west0067.mtx", "--jacobi", code=2)
    assert "Leave out --exact" in solve(matrices / "494_bus.mtx", "--exact", code=2)


def test_exact_mode_and_its_csv(solve):
    assert "(1/11, 7/11)" in solve("A.txt", "--rhs", "b.txt", "--exact", "--csv", "trace.csv")
    rows = list(csv.DictReader(Path("trace.csv").read_text().splitlines()))
    assert [row["alpha"] for row in rows] == ["1/4", "4/11", ""]
    assert [row["x[1]"] for row in rows] == ["0", "1/2", "7/11"]
    assert Fraction(rows[1]["beta"]) == Fraction(1, 16)


@pytest.mark.parametrize("matrix", ["[0.1 0.2; 0.2 0.7]", "[1 1/2; 1/2 1/3]"])
def test_the_default_right_hand_side_is_exact_too(solve, matrix):
    Path("A.txt").write_text(matrix)
    solve("A.txt", "--exact", "--jacobi", "--solution", "x.txt")
    assert Path("x.txt").read_text() == "1\n1\n"
    assert verdicts(solve("A.txt")) == ["holds"] * 3


def test_tolerance_and_steps(solve):
    assert "Converged in 1 step." in solve("A.txt", "--rtol", 0.1)
    assert "Raise --maxiter" in solve("A.txt", "--maxiter", 1, code=1)


def test_both_sides_from_one_file(solve):
    np.savez("system.npz", K=[[2, 0], [0, 4]], f=[1, 1])
    arguments = "system.npz --name K --rhs system.npz --rhs-name f --exact"
    assert "(1/2, 1/4)" in solve(*arguments.split())


def test_a_run_too_large_to_record_names_the_flag_that_lets_it_finish(solve, monkeypatch):
    scipy.sparse.save_npz("A.npz", ct.problems.poisson(20).A)
    monkeypatch.setattr(solver, "MAX_RECORDING_BYTES", 100_000)
    assert "Use --keep scalars." in solve("A.npz", code=1)
    output = solve("A.npz", "--keep", "scalars", "--csv", "trace.csv", "--html", "report.html")
    assert verdicts(output) == ["does not apply"] * 3


def test_a_large_sparse_matrix_stays_sparse_throughout(solve):
    scipy.sparse.save_npz("A.npz", scipy.sparse.diags_array(1.0 + np.arange(300_000) % 2))
    assert verdicts(solve("A.npz", "--html", "report.html")) == ["holds"] * 3


@pytest.mark.parametrize(
    ("matrix", "flags", "code"),
    [
        ("[1 -1; -1 1]", [], 0),
        ("[2 0; 0 -3]", [], 1),
        ("5", [], 0),
        ("[4 1; 1 3]", ["--keep", "scalars"], 0),
        ("[4 1; 1 3]", ["--maxiter", 0], 1),
        ("[4 1 0; 1 3 1; 0 1 1/2]", ["--exact"], 0),
    ],
)
def test_every_kind_of_run_has_a_report(solve, matrix, flags, code):
    Path("A.txt").write_text(matrix)
    solve("A.txt", *flags, "--html", "report.html", "--csv", "trace.csv", code=code)
    assert Path("report.html").read_text(encoding="utf-8").count("<img") >= 2


@pytest.mark.skipif(os.name == "nt", reason="Windows allows no such file name")
def test_names_stay_text_and_the_report_is_self_contained(solve):
    name = "=<img src=x onerror=alert(1)>$name\x1b[2J.csv"
    Path(name).write_text("=1+1,<b>x</b>,@y\n4,1,0\n1,3,0\n0,0,1\n")
    assert "\x1b" not in solve(name, "--html", "report.html", "--csv", "trace.csv")
    html = Path("report.html").read_text(encoding="utf-8")
    assert "<h1>=&lt;img src=x onerror=alert(1)&gt;$name" in html
    assert set(re.findall(r'(?:src|href)="(\w*)', html)) == {"data"}
    assert "=" not in Path("trace.csv").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("missing.mtx", "missing.mtx: "),
        ("b.txt", "square matrix"),
        ("A.txt --rhs A.txt", "one column of 2 numbers"),
        ("A.txt --rtol nan", "rtol"),
        ("A.txt --maxiter -1", "maxiter"),
        ("A.txt --rhs-name b", "needs --rhs"),
        ("A.txt --csv ./A.txt", "overwritten"),
        ("A.txt --html nowhere/report.html", "folder that exists"),
        ("saddle.txt --jacobi", "positive diagonal"),
    ],
)
def test_bad_input(solve, arguments, message):
    Path("saddle.txt").write_text("[1 0; 0 -1]")
    assert message in solve(*arguments.split(), code=2)
    assert Path("A.txt").read_text() == "[4 1; 1 3]"


def test_progress_shows_in_a_terminal_only(solve, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(solve_module, "_SECONDS_BEFORE_PROGRESS", 0)
    assert "%|" not in solve("A.txt")
    monkeypatch.setattr(sys, "stderr", Terminal())
    solve("A.txt")
    assert "%|" in sys.stderr.getvalue()


def test_ctrl_c_ends_a_run_without_a_traceback(solve, monkeypatch, capsys):
    def pressed_at_step_1(*system):
        yield next(conjugate_gradient(*system))
        # Raised here and now: a signal from outside could land in any library's callback.
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setitem(solver._RECURRENCES, "cg", pressed_at_step_1)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert main(["solve", "A.txt"]) == 130
    finally:
        signal.signal(signal.SIGINT, before)
    assert capsys.readouterr() == ("", "cg-teach: interrupted.\n")


@pytest.mark.parametrize(
    ("matrix", "flags", "code", "remedy"),
    [
        ("[1 2; 0 1]", "", 2, "transpose"),
        ("[2 0; 0 -3]", "", 1, "MINRES"),
        ("[4 1; 1 3]", "--maxiter 1", 1, "--maxiter"),
        ("[4 1; 1 3]", "--maxiter -1", 2, "--maxiter"),
        ("[4 1; 1 3]", "--rtol -1", 2, "--rtol"),
        ("[4 1 0; 1 3 1; 0 1 0.7]", "--rtol 1e-40", 1, "--rtol"),
        ("[4 1; 1 3]", "--keep scalars", 0, "leave out --keep scalars"),
    ],
)
def test_advice_in_the_shell_names_flags_and_no_python(solve, matrix, flags, code, remedy):
    Path("A.txt").write_text(matrix)
    output = solve("A.txt", *flags.split(), code=code)
    assert remedy in output
    assert not re.search(r"cg_teach|\bct\.|scipy\.|A\.T|\w=\S", output)
    assert "Raise maxiter" in ct.cg([[4, 1], [1, 3]], [1, 0], maxiter=1).message


def test_a_console_without_unicode_is_no_obstacle(tmp_path):
    (tmp_path / "A.txt").write_text("[4 1; 1 3]")
    command = [sys.executable, "-m", "cg_teach", "solve", tmp_path / "A.txt"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    output = subprocess.check_output(command, env=environment).decode("cp1252")
    assert "r_i^T r_{i+1} = 0" in output
    assert "||b - Ax|| / ||b||" in output
    assert "\\" not in output
    header, first = re.search(r"^(i .*)\n(.*)", output, re.MULTILINE).groups()
    assert header.index("r_i") == first.index("(5, 4)")


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "cp932", "ascii"])
def test_every_symbol_in_the_commands_messages_has_a_spelling(encoding):
    package = Path(ct.__file__).parent
    folders = [package, package / "_run", package / "_verify", package / "_display"]
    files = [file for folder in folders for file in folder.glob("*.py")]
    symbols = {c for file in files for c in file.read_text("utf-8") if not c.isascii()}
    assert "α" in symbols
    assert not [
        c for c in symbols - set("✓✗§öš") if b"\\" in c.encode(encoding, spelling.ERRORS)[:1]
    ]
    assert "M⁻¹r, λ₁₀, 漢".encode("cp1252", spelling.ERRORS) == rb"M^{-1} r, lambda_{10}, \u6f22"


@pytest.mark.parametrize(
    "system", ["2 1 | 1\n1 3 | 0\n", "2,1,1\n1,3,0\n", "2\n2 1 1\n1 3 0\n", "2\n2 1\n1 3\n1 0\n"]
)
def test_following_the_advice_on_an_augmented_matrix_solves_it(solve, system):
    Path("Ab").write_text(system)
    assert "--name" in solve("Ab", code=2)
    assert "--rhs-name" in solve("Ab", "--name", "A", "--rhs", "Ab", code=2)
    assert "(3/5, -1/5)" in solve("Ab", "--name", "A", "--rhs", "Ab", "--rhs-name", "b", "--exact")


def test_a_size_error_names_a_first_line_that_may_be_the_size(solve):
    Path("b.txt").write_text("2\n1\n0\n")
    assert "The 2 on its first line may be its length" in solve("A.txt", "--rhs", "b.txt", code=2)
    Path("A.txt").write_text("2\n2\n1\n1\n3\n")
    assert "first number is the size" in solve("A.txt", code=2)
    Path("A.txt").write_text("2 2 3\n1 1 4\n")
    assert "i j value triplets" in solve("A.txt", code=2)


def test_a_refused_file_gets_no_python_for_advice(solve):
    Path("huge.mtx").write_text(f"%%MatrixMarket matrix array real general\n{10**9} 1\n")
    np.save("objects.npy", np.array([None]))
    scipy.io.savemat("two.mat", {"A": np.eye(2), "b": np.ones(2)})
    for file, remedy in [("huge.mtx", "smaller"), ("objects.npy", "plain"), ("two.mat", "--name")]:
        output = solve(file, code=2)
        assert remedy in output
        assert not re.search(r"\bct\.|scipy\.|numpy\.|\w=\S", output)
