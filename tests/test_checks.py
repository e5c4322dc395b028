import dataclasses
import tracemalloc
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import mmread
from scipy.sparse.linalg import aslinearoperator

import cg_teach as ct
from cg_teach import problems

pytestmark = pytest.mark.filterwarnings("error")
MODES = pytest.mark.parametrize("exact", [False, True])
A, B, _ = problems.four_by_four()
LOPSIDED = A + np.outer([1, 0, 0, 0], [0, 1, 0, 0])
BREAKS = [
    (A, {}, ""),
    (A, {"alpha_scale": 1.5}, "9 10 11 21 22 23 24 25 31 32 33 34 35"),
    (A, {"beta_scale": 0.5}, "17 18 24 25 29 30 31 32 33 34 35"),
    (A, {"d0": [1, 0, 0, 0]}, "26 27 28 29 30 31 32 33 34 35"),
    (LOPSIDED, {}, "20 23 24 25 29 34 35"),
]


@MODES
@pytest.mark.parametrize(("matrix", "change", "failing"), BREAKS)
def test_what_breaks_what(matrix, change, failing, exact):
    report = ct.check(ct.what_if(matrix, B, maxiter=3, exact=exact, **change))
    assert report.failed == [1, *map(int, failing.split())]


def tampered(trace, name):
    vectors = {key: rows.copy() for key, rows in trace._vectors.items()}
    vectors[name][1, 0] += 1
    return dataclasses.replace(trace, _vectors=vectors)


@pytest.fixture(scope="module", params=[False, True])
def reports(request):
    """A correct run, then runs that are broken or have been tampered with."""
    exact = request.param
    good = ct.cg(A, B, exact=exact)
    broken = [ct.what_if(matrix, B, maxiter=3, exact=exact, **c) for matrix, c, _ in BREAKS]
    return [ct.check(t) for t in [good, *broken, *(tampered(good, name) for name in "xrd")]]


@pytest.mark.parametrize("number", range(1, 36))
def test_each_equation_can_pass_and_can_fail(reports, number):
    assert reports[0][number].holds is True
    assert any(report[number].holds is False for report in reports[1:])


def test_sides_are_the_numbers_that_a_pencil_gives():
    report = ct.check(ct.steepest_descent(*problems.shewchuk(), exact=True))
    assert report[9].sides(0) == (0, 0)
    assert report[17].sides(0) == (F(-12544, 75), 0)
    assert report[35].sides(0) == (0, F(784, 5625), F(784, 5625))
    assert report[35].failed_steps == [0, 1]
    assert [list(side) for side in report[4].sides(0)] == [[12, 8], [12, 8]]
    with pytest.raises(IndexError, match="from 0 to 1"):
        report[9].sides(2)


def test_35_is_not_merely_compared_with_the_formula_that_made_it():
    r, d, x = B.astype(float), B.astype(float), np.zeros(4)
    alpha = 1.5 * (r @ r) / (d @ A @ d)
    r1 = r - alpha * A @ d
    beta = (r1 @ r1) / (r @ r)
    vectors = {"x": [x, x + alpha * d], "r": [r, r1], "d": [d, r1 + beta * d]}
    trace = dataclasses.replace(
        ct.cg(A, B, maxiter=1),
        alpha=np.array([alpha]),
        beta=np.array([0, beta]),
        _vectors={name: np.array(rows) for name, rows in vectors.items()},
    )
    assert ct.check(trace, 14, 35).failed == [35]


def test_nor_is_32():
    """Half of β spoils (30). The run's α is still what (32) gives, but not what (11) gives."""
    trace = ct.what_if(A, B, beta_scale=0.5, exact=True, maxiter=2)
    r, d = trace.r[1], trace.d[1]
    alpha = np.array([trace.alpha[0], (r @ r) / (d @ A @ d)])
    report = ct.check(dataclasses.replace(trace, alpha=alpha), 32, 33)
    assert report.failed == [32]
    assert report[32].sides(1) == (alpha[1], alpha[1], (r @ r) / (r @ A @ d))


@given(
    n=st.integers(1, 20),
    seed=st.integers(0, 1000),
    condition=st.sampled_from([1, 10, 1e3, 1e6]),
    a=st.integers(-60, 60),
    b=st.integers(-60, 60),
)
def test_a_correct_run_passes_at_any_scale(n, seed, condition, a, b):
    problem = problems.random_spd(n, condition, seed)
    report = ct.check(ct.cg(problem.A * 10.0**a, problem.b * 10.0**b, rtol=1e-8))
    assert all(check.holds for check in report.values())


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64"])
@pytest.mark.parametrize("rtol", [None, 0])
@pytest.mark.parametrize("problem", [problems.shewchuk, problems.strakos])
def test_a_correct_run_passes_in_any_precision_and_past_convergence(problem, dtype, rtol):
    assert ct.check(ct.cg(*problem(), dtype=dtype, rtol=rtol)).failed == []


@pytest.mark.parametrize("name", ["nos4", "bcsstk03", "494_bus", "LFAT5", "gr_30_30"])
def test_a_correct_run_passes_on_real_matrices(matrices, name):
    matrix = mmread(matrices / f"{name}.mtx")
    ones = np.ones(matrix.shape[0])
    for b in (ones, matrix @ ones):
        assert all(check.holds for check in ct.check(ct.cg(matrix, b)).values())


@given(seed=st.integers(0, 1000), scale=st.sampled_from([1e-30, 1, 1e30]))
def test_an_error_of_a_tenth_of_a_per_cent_fails(seed, scale):
    matrix, b, _ = problems.random_spd(6, 10, seed)
    assert ct.check(ct.what_if(matrix, b * scale, alpha_scale=1.001), 9, 17).failed == [9]
    assert ct.check(ct.what_if(matrix, b * scale, beta_scale=1.001), 9, 17, 35).failed == [17, 35]


def test_exact_mode_sees_an_error_too_small_for_any_float():
    trace = ct.what_if(A, B, alpha_scale=1 + F(1, 10**400), exact=True, maxiter=1)
    assert ct.check(trace, 9).failed == [9]


def test_a_step_of_zero_makes_22_undefined_not_a_crash():
    report = ct.check(ct.what_if(A, B, alpha_scale=0, exact=True, maxiter=1))
    assert 22 in report.failed
    assert "undefined" in repr(report[22])


def test_1_is_held_to_the_tolerance_of_the_run():
    assert ct.check(ct.cg(*problems.poisson(10), rtol=1e-2), 1)[1].holds
    assert not ct.check(ct.cg(*problems.poisson(10), maxiter=8), 1)[1].holds
    assert not ct.check(ct.steepest_descent([[2, 1], [1, 3]], [1, 0], rtol=0.1, maxiter=2), 1)[
        1
    ].holds
    hopeless = ct.cg([[1, -1], [-1, 1 + 2**-44]], [0.1, 0.7])
    assert hopeless.stop == "stagnated" and ct.check(hopeless, 1).failed == [1]


def test_what_does_not_apply_neither_passes_nor_fails():
    jacobi = ct.check(ct.cg(A, B, M=np.diag(1 / A.diagonal())))
    assert (jacobi[9].holds, jacobi[17].holds, jacobi[35].holds) == (None, True, None)
    assert (jacobi.failed, jacobi[9].defect) == ([], None)
    assert "preconditioner" in repr(jacobi[9])
    assert [k for k in jacobi if jacobi[k].holds] == [*range(1, 9), 12, 13, 17, 19, 20]
    assert repr(jacobi).startswith("13 of 35 equations hold. Not applicable: 22.")
    lean = ct.check(ct.cg(A, B, keep="scalars"))
    assert [number for number in lean if lean[number].holds is not None] == [1]
    assert 'keep="all"' in repr(lean)


@MODES
def test_singular_systems(exact):
    singular = [[1, -1], [-1, 1]]
    assert ct.check(ct.cg(singular, [1, -1], exact=exact))[4].holds
    assert ct.check(ct.what_if(singular, [1, 0], exact=exact))[4].holds is None


@pytest.mark.parametrize("form", [lambda matrix: matrix, aslinearoperator])
def test_a_large_system_is_checked_without_a_dense_matrix(form):
    matrix, b, _ = problems.poisson(100)
    trace = ct.cg(form(matrix), b, maxiter=20)
    tracemalloc.start()
    report = ct.check(trace)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert all(report[number].holds for number in range(2, 36))
    assert peak < 8 * len(b) ** 2 / 10


def test_working_in_blocks_changes_nothing(monkeypatch):
    trace = ct.what_if(*problems.shewchuk(), beta_scale=0.5, maxiter=7)
    whole = ct.check(trace)
    monkeypatch.setattr("cg_teach._verify.checks._ENTRIES_AT_A_TIME", 6)
    for number, check in ct.check(trace).items():
        assert list(check.defects) == list(whole[number].defects)
        assert check.tolerance == whole[number].tolerance


def test_bad_requests():
    with pytest.raises(ValueError, match="no equation 36"):
        ct.check(ct.cg(A, B), 36)
    with pytest.raises(TypeError, match="needs a Trace"):
        ct.check(problems.shewchuk())
    with pytest.raises(KeyError, match="was not checked"):
        ct.check(ct.cg(A, B), 9)[17]
