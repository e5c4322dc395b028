import re
import sys
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

from cg_teach.exercises import _running, check_function

A = np.array([[3.0, 2], [2, 6]])
CASES = [(A, np.zeros(2)), (A, np.array([1.0, -2]))]


def energy(A, v):
    return v @ A @ v / 2


def check(function, reference=energy):
    mistakes = [(lambda A, v: v @ A @ v, "The half is missing.")]
    return check_function(function, reference, CASES, hint="Halve it.", mistakes=mistakes)


@pytest.mark.parametrize(
    ("function", "reference"),
    [
        (lambda M, u: np.sum(np.outer(u, u) * M) / 2, energy),
        (lambda A, v: Fraction(energy(A, v)), energy),
        (lambda A, v: list(A @ v), np.dot),
        (lambda A, v: [v, 1], lambda A, v: (v, 1)),
        (lambda A, v: (u for u in A), lambda A, v: list(A)),
        (lambda A, v: scipy.sparse.csr_array(A), lambda A, v: A),
        (lambda A, v: 0.1 + 0.2 - 0.3, lambda A, v: 0),
        (lambda A, v: bool(v.any()), lambda A, v: v.any()),
        (lambda A, v: "bowl", lambda A, v: "bowl"),
        (np.dot, lambda A, v: A @ v),
    ],
)
def test_right_functions_pass(function, reference):
    assert check(function, reference).passed


@pytest.mark.parametrize(
    ("function", "reference", "words"),
    [
        (lambda A, v: v @ (A @ v), energy, "The half is missing."),
        (lambda A, v: 1.0001 * energy(A, v), energy, "`v` = `[1, -2]` your function returns `9.5"),
        (lambda A, v: -energy(A, v), energy, "sign"),
        (lambda A, v: v * A * v, energy, "a 2 × 2 matrix, and it should be a single number"),
        (lambda A, v: np.nan, energy, "returns `nan`"),
        (lambda A, v: energy(A, v) + 1j, energy, "returns `1j`"),
        (lambda A, v: print(energy(A, v)), energy, "Printing a result does not return it"),
        (lambda A, v: v, lambda A, v: (v, 1), "should return 2 things"),
        (lambda A, v: (v, 2), lambda A, v: (v, 1), "number 2"),
        (lambda A, v: (1e9, 2), lambda A, v: (1e9, 1), "number 2"),
        (lambda A, v: "saddle", lambda A, v: "bowl", "`'saddle'`"),
        (lambda v: v, energy, "must take 2 argument"),
        (9.5, energy, "`9.5` is not a function"),
        (lambda A, v: sys.exit(), energy, "`SystemExit`"),
    ],
)
def test_wrong_functions_are_explained(function, reference, words):
    feedback = check(function, reference)
    assert (feedback.passed, feedback.attempted) == (False, True)
    assert words in feedback.message


def test_the_expected_result_is_folded_below_the_hint():
    before, folded = check(lambda A, v: v @ v)._repr_markdown_().split("<details>")
    assert "Halve it." in before
    assert "9.5" in folded
    assert "9.5" not in before


def test_a_changed_argument_is_reported_and_the_cases_survive():
    def halving(A, v):
        A /= 2
        return v @ A @ v

    assert "changes its argument `A`" in check(halving).message
    assert A[0, 0] == 3


@pytest.mark.parametrize(
    "body", ["pass", "...", "'Words.'", "return ...", "raise NotImplementedError", "return v * ..."]
)
def test_a_stub_is_not_an_attempt(body):
    namespace = {}
    exec(f"def stub(A, v): {body}", namespace)
    assert not check(namespace["stub"]).attempted


def test_an_error_in_a_library_is_traced_to_the_students_line():
    def helper(A):
        return np.linalg.inv(0 * A)

    message = check(lambda A, v: helper(A)).message
    assert f"line {helper.__code__.co_firstlineno + 1}:\n\n`return np.linalg.inv(0 * A)`" in message
    assert "`LinAlgError: Singular matrix`" in message
    assert ".py" not in message


def test_a_notebook_cell_gets_its_own_line_number():
    shell = InteractiveShell.instance(user_ns={"check": check})
    try:
        with capture_output() as output:
            shell.run_cell("def f(A, v):\n    w = A @ v\n    return v @ W / 2")
            shell.run_cell("check(f)")
    finally:
        InteractiveShell.clear_instance()
    assert "line 3:\n\n`return v @ W / 2`" in output.outputs[0].data["text/markdown"]


@pytest.mark.parametrize(
    "body",
    [
        "while True: pass",
        "while 1: continue",
        "while v is v: v = v / 2",
        "any(False for _ in iter(int, 1))",
        "while True: yield",
        "while True: __import__('time').sleep(0.001)",
        "while True:\n  try: v = v / 2\n  except Exception: pass",
        "while True:\n  try:\n   while True: pass\n  except: pass",
    ],
)
@pytest.mark.parametrize("in_a_browser", [False, True])
def test_an_endless_loop_is_stopped(body, in_a_browser, monkeypatch):
    if in_a_browser:
        monkeypatch.delattr("time.thread_time")
    monkeypatch.setattr(_running, "PATIENCE", 0.01)
    namespace, tracer = {}, sys.gettrace()
    exec(f"def endless(A, v):\n {body}", namespace)
    message = check(namespace["endless"]).message
    assert re.search(r"still running after 0.01 seconds, and was stopped at line \d\.", message)
    assert sys.gettrace() is tracer


def test_prints_and_warnings_do_not_spill(capsys, recwarn):
    def noisy(A, v):
        print(v / 0)
        return energy(A, v)

    assert check(noisy).passed
    assert capsys.readouterr() == ("", "")
    assert not recwarn.list


def test_ctrl_c_gets_through():
    def interrupted(A, v):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        check(interrupted)


@pytest.mark.parametrize("cases", [[], [A]])
def test_an_author_is_told_of_unusable_cases(cases):
    with pytest.raises(ValueError, match="tuples of arguments"):
        check_function(energy, energy, cases, hint="")


@pytest.mark.parametrize(
    ("function", "reference", "words"),
    [
        (lambda M, v: v @ A @ v, energy, "takes `A` from another cell"),
        (lambda A, v: (1, v), lambda A, v: (v, 1), "wrong order"),
        (lambda A, v: v > 0, lambda A, v: v.any(), "one `True` or `False`"),
        (eval("lambda A, v: v^T @ v"), energy, "needs no transpose"),
    ],
)
def test_a_beginners_python_is_explained(function, reference, words):
    assert words in check(function, reference).message
