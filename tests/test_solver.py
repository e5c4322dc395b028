"""Right answers: published examples, SciPy, and exact arithmetic."""

from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.sparse import linalg

import cg_teach as ct
from cg_teach import problems, solver


def fractions(text):
    return [F(word) for word in text.split()]


@pytest.mark.parametrize(
    ("problem", "alpha", "beta", "solution"),
    [
        (problems.shewchuk, "13/75 75/182", "0 784/5625 0", "2 -2"),
        (problems.wikipedia, "73/331 331/803", "0 961/109561 0", "1/11 7/11"),
        (problems.hestenes_stiefel, "1 6 5/6 1/5", "0 6 5 2/3 0", "-65 24 -11 6"),
    ],
)
def test_published_examples(problem, alpha, beta, solution):
    trace = ct.cg(*problem(), exact=True)
    assert trace.converged
    assert list(trace.alpha) == fractions(alpha)
    assert list(trace.beta) == fractions(beta)
    assert list(trace.solution) == fractions(solution)
    assert all(type(v) is F for v in [*trace.x.flat, *trace.d.flat, *trace.alpha, *trace.beta])
    assert_allclose(ct.cg(*problem()).x, trace.x.astype(float), atol=1e-12)


@given(
    n=st.integers(2, 30),
    seed=st.integers(0, 1000),
    form=st.sampled_from(
        [np.asarray, sparse.csr_array, sparse.coo_matrix, linalg.aslinearoperator]
    ),
    jacobi=st.booleans(),
)
def test_iterates_are_scipys(n, seed, form, jacobi):
    A, b, _ = problems.random_spd(n, 20, seed)
    x0 = np.random.default_rng(seed + 1).standard_normal(n)
    options = {"rtol": 1e-6, "M": form(np.diag(1 / A.diagonal())) if jacobi else None}
    expected = [x0]
    linalg.cg(form(A), b, x0, callback=lambda x: expected.append(x.copy()), **options)
    assert_allclose(ct.cg(form(A), b, x0, **options).x, expected, atol=1e-8)


def test_atol_means_what_it_does_in_scipy():
    A, b, _ = problems.poisson(10)
    calls = []
    linalg.cg(A, b, rtol=0, atol=0.01, callback=calls.append)
    assert ct.cg(A, b, rtol=0, atol=0.01).steps == len(calls) < ct.cg(A, b).steps


@given(st.lists(st.integers(-4, 4), min_size=20, max_size=20))
def test_exact_runs_end_on_the_solution_within_n_steps(numbers):
    B, b = np.reshape(numbers[:16], (4, 4)), numbers[16:]
    A = B @ B.T + np.eye(4, dtype=int)
    trace = ct.cg(A, b, exact=True, maxiter=10)
    assert trace.steps <= 4
    assert list(A @ trace.solution) == b
    assert_array_equal(ct.what_if(A, b, exact=True).x, trace.x)


def test_exact_mode_reads_decimals_as_written():
    assert list(ct.cg([[0.1]], [0.3], exact=True).solution) == [3]
    assert list(ct.cg(np.float32([[0.1]]), [F(1, 3)], exact=True).solution) == [F(10, 3)]
    assert ct.cg([[1, 0], [0, 0.5]], [10**20 + 1, 0.5], exact=True).solution[0] == 10**20 + 1


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64"])
def test_each_precision_stays_in_its_precision(dtype):
    trace = ct.cg(*problems.shewchuk(), dtype=dtype)
    assert (trace.converged, trace.steps) == (True, 2)
    assert {a.dtype.name for a in (trace.x, trace.d, trace.alpha, trace.beta)} == {dtype}
    assert next(ct.iterate(*problems.shewchuk(), dtype=dtype)).x_next.dtype == dtype
    assert_allclose(trace.solution, [2, -2], rtol=10 * np.finfo(dtype).eps)


def test_precision_follows_narrow_input():
    A, b = np.float32([[2, 1], [1, 3]]), np.float32([1, 0])
    assert ct.cg(A, b).x.dtype == "float32"
    assert ct.cg(A, [1, 0]).x.dtype == "float64"


def test_steepest_descent_follows_the_residual():
    trace = ct.steepest_descent([[2, 1], [1, 3]], [1, 0], exact=True)
    assert list(trace.x[2]) == fractions("1/2 -1/6")
    assert_array_equal(trace.d, trace.r)
    assert not trace.beta.any()
    assert ct.steepest_descent(*problems.shewchuk(), maxiter=100).converged


def test_steepest_descent_follows_the_preconditioned_residual():
    trace = ct.steepest_descent([[2, 1], [1, 3]], [1, 1], M=[[3, 0], [0, 2]], exact=True)
    assert (list(trace.d[0]), trace.alpha[0]) == ([3, 2], F(5, 42))
    assert_array_equal(trace.d, trace.r * [3, 2])


@pytest.mark.parametrize(("dtype", "rtol"), [("f2", 1e-2), ("f4", 1e-5), ("f8", 1e-10)])
def test_the_default_tolerance_is_the_documented_one(dtype, rtol):
    trace = ct.steepest_descent(np.diag([1, 2]), [8, 6], dtype=dtype, maxiter=99)
    assert trace.residual_norms[-1] <= 10 * rtol < trace.residual_norms[-2]


def test_the_default_number_of_steps():
    problem = np.diag([1, 50, 99]), [1, 1, 1]
    assert [ct.steepest_descent(*problem, exact=exact).steps for exact in (False, True)] == [30, 3]


@pytest.mark.parametrize("exact", [False, True])
def test_the_larger_of_the_two_tolerances_decides(exact):
    """Here ‖r‖ goes 1, 1/2, 1/6, 1/12, 1/36."""
    for rtol, atol in [(0.1, 0.09), (0.01, 0.1), (0.1, 0)]:
        options = {"rtol": rtol, "atol": atol, "maxiter": 9, "exact": exact}
        assert ct.steepest_descent([[2, 1], [1, 3]], [1, 0], **options).steps == 3


def test_a_preconditioned_run_reports_plain_lengths_and_its_own_formulas():
    problem, M = problems.four_by_four(), np.diag([1, 2, 3, 4])
    trace = ct.cg(*problem, M=M)
    assert_allclose(trace.residual_norms, np.linalg.norm(trace.r, axis=1))
    assert repr(next(ct.iterate(*problem, M=M))) == repr(trace.step(0))
    assert (trace.step(-1).i, trace.step(-4).i) == (3, 0)


def test_what_if_takes_18_as_written_and_works_in_float64():
    A = np.float32([[2, 1], [0, 3]])
    assert ct.what_if(A, A[0]).d.dtype == "float64"
    trace = ct.what_if(A, [1, 2], maxiter=1, exact=True)
    assert trace.d[0] @ trace.A @ trace.d[1] == 0 != trace.beta[1]


def test_what_if_with_another_first_direction_misses():
    trace = ct.what_if(*problems.shewchuk(), d0=[0, 1], exact=True)
    assert list(trace.x[2]) == fractions("20/3 -2")


def test_iterate_gives_the_steps_of_the_trace():
    trace = ct.cg(*problems.hestenes_stiefel(), exact=True)
    steps = list(ct.iterate(*problems.hestenes_stiefel(), exact=True))
    assert [repr(step) for step in steps] == [repr(trace.step(i)) for i in range(4)]
    assert_array_equal(steps[-1].x_next, trace.solution)
    with pytest.raises(AttributeError):
        steps[0].alpha = 1
    with pytest.raises(ValueError, match="read-only"):
        steps[0].d_next[0] = 1


def test_a_trace_is_read_only_and_has_the_documented_shapes():
    trace = ct.cg(*problems.four_by_four(), maxiter=3)
    assert (trace.stop, trace.steps) == ("maxiter", 3)
    assert trace.x.shape == trace.r.shape == trace.d.shape == (4, 4)
    assert (trace.alpha.shape, trace.beta.shape) == ((3,), (4,))
    assert_allclose(trace.residual_norms, np.linalg.norm(trace.r, axis=1))
    for name in ("x", "r", "d", "alpha", "beta", "solution", "A", "b", "residual_norms"):
        assert not getattr(trace, name).flags.writeable
    with pytest.raises(IndexError, match="no step 3"):
        trace.step(3)


@pytest.mark.parametrize("seed", range(5))
def test_a_small_system_is_rounded_as_plain_python_rounds_it(seed):
    """So it is the same on every machine, and in the browser."""
    A, b, _ = problems.random_spd(3, 100, seed)
    trace = ct.cg(A, b)

    def dot(u, v):
        return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]

    expected = [
        dot(r, r) / dot(d, [dot(row, d) for row in A])
        for r, d in zip(trace.r, trace.d, strict=True)
    ]
    assert list(trace.alpha) == expected[:-1]
    assert type(trace.solution) is type(next(ct.iterate(A, b)).d_next) is np.ndarray


def test_scalars_only():
    full, lean = (ct.cg(*problems.poisson(8), keep=keep) for keep in ("all", "scalars"))
    for name in ("alpha", "beta", "residual_norms", "solution"):
        assert_array_equal(getattr(lean, name), getattr(full, name))
    with pytest.raises(AttributeError, match='keep="all"'):
        _ = lean.x


def test_a_recording_stops_at_its_memory_limit_and_keeps_what_it_has(monkeypatch):
    monkeypatch.setattr(solver, "MAX_RECORDING_BYTES", 5 * 3 * 64 * 8)
    with pytest.warns(RuntimeWarning, match='keep="scalars"'):
        trace = ct.cg(*problems.poisson(8))
    assert (trace.stop, trace.steps) == ("memory", 4)
    assert_array_equal(trace.x, ct.cg(*problems.poisson(8), maxiter=4).x)
    assert ct.cg(*problems.poisson(8), keep="scalars").converged


def test_an_operator_may_reuse_its_buffers():
    A, b, _ = problems.four_by_four()
    buffer = np.empty(4)
    operator = linalg.LinearOperator((4, 4), lambda v: np.dot(A, v, out=buffer), dtype=float)
    M = linalg.LinearOperator((4, 4), lambda v: np.divide(v, 2, out=buffer), dtype=float)
    assert_allclose(ct.cg(operator, b, M=M).x, ct.cg(A, b).x)
