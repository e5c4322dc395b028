"""Systems on which an unguarded CG gives NaN, or claims what is not so."""

import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.io import mmread

import cg_teach as ct
from cg_teach import problems

pytestmark = pytest.mark.filterwarnings("error")
A = np.array([[2, 1], [1, 3]])
MODES = pytest.mark.parametrize("exact", [False, True])


@MODES
@pytest.mark.parametrize(("b", "x0"), [([0, 0], [0, 0]), ([3, 4], [1, 1])])
@pytest.mark.parametrize("method", [ct.cg, ct.steepest_descent, ct.what_if])
def test_starting_on_the_solution(method, b, x0, exact):
    trace = method(A, b, x0, exact=exact)
    assert (trace.stop, trace.steps, list(trace.solution)) == ("converged", 0, x0)
    assert "0 steps" in repr(trace)
    assert "solution" in trace.to_latex()
    report = ct.check(trace)
    assert (report.failed, report[1].holds, report[4].holds) == ([], True, True)
    assert report[9].holds is None
    assert "took no step" in report._repr_markdown_()


@given(st.floats(0.1, 1e6), st.floats(-1e6, -0.1))
def test_a_minimum_at_the_origin_takes_two_steps(u, v):
    assert ct.cg(A, [0, 0], [1, 2]).steps == 2
    trace = ct.cg(A, [0, 0], [u, v])
    assert trace.converged and trace.steps <= 2


@pytest.mark.parametrize("matrix", [np.eye(3), [[49]]])
def test_one_step_is_enough(matrix):
    trace = ct.cg(matrix, np.ones(len(matrix)), rtol=0 if len(matrix) > 1 else None, maxiter=5)
    assert (trace.stop, trace.steps) == ("converged", 1)
    assert np.isfinite(trace.d).all()


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64"])
@given(seed=st.integers(0, 1000), n=st.integers(1, 6))
def test_rtol_zero_never_gives_nan_or_a_false_alarm(dtype, seed, n):
    matrix, b, _ = problems.random_spd(n, 10, seed)
    trace = ct.cg(matrix, 4 * b / np.linalg.norm(b), rtol=0, maxiter=500, dtype=dtype)
    assert trace.stop in ("converged", "stagnated")
    assert all(np.isfinite(a).all() for a in (trace.x, trace.r, trace.d, trace.alpha, trace.beta))


@MODES
@pytest.mark.parametrize("rtol", [None, 0])
def test_the_last_allowed_step_can_converge(rtol, exact):
    stops = [ct.cg(*problems.shewchuk(), rtol=rtol, maxiter=k, exact=exact).stop for k in (1, 2)]
    assert stops == ["maxiter", "converged"]


def test_rtol_zero_runs_on_to_maxiter():
    assert ct.cg(*problems.random_spd(10), rtol=0, maxiter=30).steps == 30


@pytest.mark.parametrize("scale", [1e-6, 1e12, 1e-150, 1e150])
def test_scaling_b_scales_the_steps(scale):
    trace = ct.cg(A, [scale, 0])
    assert trace.converged
    assert_allclose(trace.x / scale, [[0, 0], [1 / 2, 0], [3 / 5, -1 / 5]], atol=1e-15)
    assert_allclose(trace.alpha, [1 / 2, 2 / 5])


@pytest.mark.parametrize(
    ("scale", "dtype"), [(1e-170, None), (1e170, None), (1e-60, "float32"), (1e3, "float16")]
)
def test_a_scale_out_of_range_says_to_rescale(scale, dtype):
    with pytest.raises(ValueError, match="Rescale"):
        ct.cg(A, [scale, 0], dtype=dtype)
    assert ct.cg(A, [scale, 0], exact=True).steps == 2


@pytest.mark.parametrize(
    ("matrix", "b", "stop"),
    [(A * 1e-300, [1e-100, 0], "underflow"), (A * 1e-300, [1e100, 0], "overflow")],
)
def test_leaving_the_range_is_not_called_indefinite(matrix, b, stop):
    with pytest.warns(RuntimeWarning, match="[Rr]escale"):
        assert ct.cg(matrix, b).stop == stop


@MODES
@pytest.mark.parametrize(
    ("matrix", "b", "steps"),
    [
        (np.diag([1, -1]), [1, 1], 0),
        (np.diag([2, -1]), [1, 1], 1),
        (-A, [1, 0], 0),
    ],
)
def test_not_positive_definite(matrix, b, steps, exact):
    with pytest.warns(RuntimeWarning, match="negate both sides") as caught:
        trace = ct.cg(matrix, b, exact=exact)
    assert (trace.stop, trace.steps, trace.converged) == ("indefinite", steps, False)
    assert caught[0].filename == __file__


def test_a_singular_system_that_has_a_solution():
    assert list(ct.cg([[1, -1], [-1, 1]], [1, -1]).solution) == [0.5, -0.5]


@given(st.integers(0, 1000))
def test_a_singular_system_without_a_solution_never_converges(seed):
    B = np.random.default_rng(seed).standard_normal((5, 4))
    with warnings.catch_warnings(action="ignore"):
        trace = ct.cg(B @ B.T, np.ones(5))
    assert not trace.converged
    assert ct.check(trace, 1).failed == [1]


def test_a_bad_preconditioner_is_named():
    with pytest.warns(RuntimeWarning, match="M is not positive definite"):
        assert ct.cg(A, [1, 0], M=-np.eye(2)).stop == "indefinite"
    with pytest.warns(RuntimeWarning, match="M is not symmetric"):
        assert ct.cg(A, [1, 0], M=[[1, 1], [0, 1]]).steps > 2


@pytest.mark.parametrize("method", [ct.steepest_descent, ct.what_if])
def test_exact_runs_stop_when_the_digits_explode(method):
    options = {"alpha_scale": 1.5} if method is ct.what_if else {}
    trace = method(*problems.four_by_four(), exact=True, maxiter=10_000, **options)
    assert trace.stop == "digits"
    assert "5,000 digits" in repr(trace)


def test_exact_runs_stop_when_the_digits_only_creep_up():
    trace = ct.steepest_descent(*problems.shewchuk(), exact=True, maxiter=10**6)
    assert trace.stop == "digits" and 100 < trace.steps < 1000


def test_what_if_names_a_zero_divisor_and_a_blow_up():
    assert ct.what_if(np.diag([1, -1]), [1, 1]).stop == "breakdown"
    assert ct.what_if(A, [1, 0], d0=[0, 0]).stop == "breakdown"
    trace = ct.what_if(A, [1, 0], alpha_scale=1000, maxiter=1000)
    assert trace.stop == "overflow"
    assert np.isfinite(trace.d).all()


@MODES
def test_each_divisor_is_watched(exact):
    assert ct.what_if(np.eye(2), [1, 0], d0=[0, 1], exact=exact).stop == "breakdown"  # rᵀAd
    assert ct.what_if(np.diag([1, -1]), [1, 0], d0=[1, 1], exact=exact).stop == "breakdown"  # dᵀAd
    with pytest.warns(RuntimeWarning, match="M is not positive definite"):
        assert ct.cg(A, [1, 0], M=-np.eye(2), exact=exact).steps == 0  # rᵀMr


def test_a_run_goes_on_while_the_tolerance_is_in_reach():
    went_on = 0
    for rtol in np.geomspace(1e-8, 1e-6, 20):
        trace = ct.steepest_descent([[1, 0], [0, 9]], [1, 0], [9e8, 1e8], rtol=rtol, maxiter=999)
        drift = np.linalg.norm(trace.b - trace.A @ trace.solution - trace.r[-1])
        assert trace.converged or drift > rtol
        went_on += trace.converged and trace.residual_norms[-2] <= rtol
    assert went_on


def test_the_updated_residual_is_not_trusted():
    trace = ct.cg(*problems.poisson(20), dtype="float32", rtol=1e-9)
    assert trace.stop == "stagnated"
    assert (
        trace.residual_norms[-1] <= 1e-9 * 20 < np.linalg.norm(trace.b - trace.A @ trace.solution)
    )


def test_nos4_stagnates_in_float32(matrices):
    matrix = mmread(matrices / "nos4.mtx")
    assert ct.cg(matrix, matrix @ np.ones(100), dtype="float32", rtol=1e-8).stop == "stagnated"
