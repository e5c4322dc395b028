"""A check never calls rounding a failure, and never calls a mistake rounding."""

import dataclasses
from fractions import Fraction

import numpy as np
import pytest
from scipy import linalg, sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator

import cg_teach as ct
from cg_teach import problems

pytestmark = pytest.mark.filterwarnings("error")
DERIVATION = range(2, 36)
SPECTRA = {  # each eigenvalue is κ to one of these powers
    "log-uniform": lambda rng, n: rng.random(n),
    "two clusters": lambda rng, n: rng.integers(0, 2, n) * 0.999 + rng.random(n) / 1000,
    "one large": lambda rng, n: rng.random(n) / 20,
    "one small": lambda rng, n: 1 - rng.random(n) / 20,
}


def systems(condition, spectrum, widest=0):
    rng = np.random.default_rng(0)
    for n in (2, 3, 5, 8, 13, 24):
        values = condition ** np.array([0, *SPECTRA[spectrum](rng, n - 2), 1])
        Q = np.linalg.qr(rng.standard_normal((n, n))).Q
        b = Q @ (rng.standard_normal(n) * values ** rng.choice([0, 0, -0.5, 0.25]))
        scales = 10 ** rng.uniform(-widest, widest, 2)
        yield Q * values @ Q.T * scales[0], b * scales[1]


@pytest.mark.parametrize("spectrum", SPECTRA)
@pytest.mark.parametrize("condition", [1e2, 1e4, 1e6, 1e8])
def test_no_correct_run_fails(condition, spectrum):
    for A, b in systems(condition, spectrum, widest=40):
        trace = ct.cg(A, b, rtol=1e-8)
        report = ct.check(trace)
        assert all(report[k].holds and report[k].defect <= report[k].tolerance for k in DERIVATION)
        assert report[1].holds or not trace.converged


@pytest.mark.parametrize("spectrum", SPECTRA)
@pytest.mark.parametrize(
    ("dtype", "condition"), [("float16", 30), ("float32", 1e3), ("float32", 1e6), ("float64", 1e13)]
)
def test_nor_does_one_at_the_edge_of_its_precision(dtype, condition, spectrum):
    for A, b in systems(condition, spectrum):
        assert ct.check(ct.cg(A, b, dtype=dtype), *DERIVATION).failed == []


@pytest.mark.parametrize("spectrum", SPECTRA)
@pytest.mark.parametrize("form", [np.asarray, aslinearoperator])
def test_nor_does_a_preconditioned_one(form, spectrum):
    for A, x in systems(1e8, spectrum):
        values, Q = np.linalg.eigh(A)
        M = Q * (np.linspace(1, 3, len(x)) / values) @ Q.T
        assert ct.check(ct.cg(A, A @ x, M=form((M + M.T) / 2)), *DERIVATION).failed == []


@pytest.mark.parametrize("spectrum", SPECTRA)
@pytest.mark.parametrize("condition", [1e2, 1e4, 1e6, 1e8])
def test_one_per_cent_is_caught_in_the_first_steps(condition, spectrum):
    for A, b in systems(condition, spectrum, widest=40):
        for change, numbers in [("alpha_scale", [9, 11, 32]), ("beta_scale", [17, 18, 35])]:
            trace = ct.what_if(A, b, maxiter=3, **{change: 1.01})
            report = ct.check(dataclasses.replace(trace, method="cg"), *numbers)
            assert report.failed == numbers
            assert all(check.defect > check.tolerance for check in report.values())
            assert "Rounding" not in repr(report)


def test_an_error_in_the_ninth_digit_is_caught_on_an_easy_system():
    trace = ct.what_if(*problems.four_by_four(), alpha_scale=1 + 1e-9, maxiter=3)
    assert ct.check(trace, 9)[9].failed_steps == [0, 1, 2]


def test_a_late_mistake_is_caught_too():
    trace = ct.cg(*problems.poisson(12))
    alpha = trace.alpha.copy()
    alpha[15] *= 1 + 1e-8
    assert ct.check(dataclasses.replace(trace, alpha=alpha), 11)[11].failed_steps == [15]


@pytest.mark.parametrize("dtype", ["float16", "float32"])
def test_steepest_descent_fails_in_a_narrow_precision_too(dtype):
    assert ct.check(ct.steepest_descent(*problems.shewchuk(), dtype=dtype), 9, 17).failed == [17]


def test_long_sums_of_equal_terms():
    values = np.repeat([1.1, 1.1e8, 3e3], [50_000, 50_000, 1])
    problem = sparse.diags_array(values), np.full(len(values), 0.1)
    assert ct.check(ct.cg(*problem, maxiter=8), 9, 11, 17, 35).failed == []
    assert ct.check(ct.what_if(*problem, alpha_scale=1.01, maxiter=2), 9).failed == [9]


def test_a_kernel_matrix():
    t = np.linspace(0, 1, 20)
    K = np.exp(-(np.subtract.outer(t, t) ** 2) / 0.1) + 1e-4 * np.eye(20)
    report = ct.check(ct.cg(K, np.sin(6 * t)))
    assert repr(report).startswith("35 of 35 equations hold.")


def test_eaten_digits_are_reported_with_the_gap():
    report = ct.check(ct.cg(linalg.hilbert(12), np.ones(12)), *DERIVATION)
    assert report.failed == [] and report[9].defect > 1e-6
    assert f"eaten digits of (9): the gap reaches {report[9].defect:.2g}" in repr(report[9])
    assert "≈ within rounding" in repr(report[9])
    assert "Rounding has eaten digits" in repr(report).splitlines()[0]
    assert "ounding" not in repr(ct.check(ct.cg(*problems.four_by_four())))


def test_the_remark_begins_at_half_the_digits():
    check = ct.check(ct.cg(linalg.hilbert(9), np.ones(9)), 9)[9]
    assert check._eaten_steps == np.flatnonzero(check.defects > 2**-26).tolist() != []


def test_a_mistake_is_not_hidden_behind_a_larger_gap_that_rounding_explains():
    trace = ct.cg(linalg.hilbert(12), np.ones(12))
    alpha = trace.alpha.copy()
    alpha[0] *= 1 + 1e-8
    check = ct.check(dataclasses.replace(trace, alpha=alpha), 11)[11]
    assert check.failed_steps == [0] and check.tolerance < 1e-8 < 1e-5 < check.defect
    assert "has eaten" not in repr(check)


def test_the_tolerance_is_not_needlessly_loose():
    """Somewhere a correct run uses a thousandth of it; and with β near 0 little is handed on."""
    checks = [ct.check(ct.cg(A, b), 32)[32] for A, b in systems(1e6, "log-uniform")]
    assert max((check.defects / check._tolerances).max() for check in checks) > 1e-3
    slow = ct.what_if(np.diag([1, 1e6]), [1, 1e-6], beta_scale=1e-9, maxiter=200)
    assert ct.check(slow, 9)[9]._tolerances.max() < 1e-8


def test_with_no_digit_left_at_any_step_there_is_no_verdict():
    trace = ct.what_if([[1, 0], [0, 1e18]], [1, 1e-18], alpha_scale=1.5, maxiter=1)
    check = ct.check(trace, 9)[9]
    assert check.holds is None and check.defect > 0.1
    assert "undecided" in repr(check) and f"{check.defect:.2g}" in check.note


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_asymmetry_that_is_forgiven_is_removed(form):
    trace = ct.cg(form(np.array([[2, 1], [1.0000001, 3]], "f4")), [1, 2])
    assert trace.A[0, 1] == trace.A[1, 0]
    assert all(check.holds for check in ct.check(trace).values())
    M = form(np.array([[1, 0.1], [0.1 + 1e-7, 1]]))
    assert ct.check(ct.cg(*problems.shewchuk(), M=M)).failed == []


def test_an_operator_is_judged_in_its_own_precision():
    A, b, _ = problems.random_spd(8, 10)
    single = LinearOperator(A.shape, lambda v: np.float32(A) @ np.float32(v), dtype="float32")
    assert ct.check(ct.cg(single, b, rtol=1e-5)).failed == []


@pytest.mark.parametrize("form", [np.asarray, aslinearoperator])
def test_a_cause_is_named_only_where_it_was_measured(form):
    lopsided = form(np.array([[1.0, 1], [0, 1]]))
    with pytest.warns(RuntimeWarning, match="M is not symmetric"):
        trace = ct.cg(*problems.shewchuk(), M=lopsided)
    summary = repr(ct.check(trace)).splitlines()[0]
    assert "M is not symmetric" in summary and "A is" not in summary and "ounding" not in summary
    assert "A is not symmetric" in repr(ct.check(ct.what_if(lopsided, [1, 2]), 20))
    assert "symmetric" not in repr(ct.check(ct.steepest_descent(*problems.shewchuk())))


@pytest.mark.parametrize("scale", [10**400, Fraction(1, 10**400)], ids=["huge", "tiny"])
def test_exact_runs_outside_the_range_of_a_float(scale):
    A = [[2, 1], [1, 3]]
    trace = ct.cg(A, [scale, 0], exact=True, rtol=1e-3)
    assert list(trace.solution / scale) == [Fraction(3, 5), Fraction(-1, 5)]
    assert all(check.holds for check in ct.check(trace).values())
    near, far = (
        ct.steepest_descent(A, [s, 0], exact=True, rtol=0.1, maxiter=9) for s in (1, scale)
    )
    assert near.steps == far.steps == 3
    for k, check in ct.check(near).items():
        assert ct.check(far, k)[k].holds == check.holds
        assert ct.check(far, k)[k].defect == pytest.approx(check.defect)
    assert "400" in repr(ct.cg(np.eye(5), [scale, 0, 0, 0, 0], exact=True)).splitlines()[3]
    with pytest.raises(ValueError, match="symmetric"):
        ct.cg([[scale, scale], [0, scale]], [1, 1], exact=True)
