"""Each remedy is followed, and must solve the user's own problem."""

import re
import warnings

import numpy as np
import pytest
import scipy
import sympy
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.sparse import linalg

import cg_teach as ct
from cg_teach import problems
from cg_teach._run.advice import in_shell

pytestmark = pytest.mark.filterwarnings("error")
A, B, _ = problems.four_by_four()
X = np.linalg.solve(A, B)
FORMS = pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])


def refusal(*args, **kwargs):
    with pytest.raises((ValueError, TypeError)) as caught:
        ct.cg(*args, **kwargs)
    return str(caught.value)


def quietly(*args, **kwargs):
    with warnings.catch_warnings(action="ignore"):
        return ct.cg(*args, **kwargs)


def follow(pattern, message, **names):
    """The value of the code that a message tells us to write."""
    return eval(re.search(pattern, message)[1], {"np": np, "scipy": scipy, **names})


def laplacian(n):
    """With free ends, so that constants are its null space."""
    difference = np.diff(np.eye(n), axis=0)
    return difference.T @ difference


@FORMS
@pytest.mark.parametrize("gap", [1e-10, 1e-6])
def test_a_small_gap_is_averaged(form, gap):
    rounded = form(A + gap * np.eye(4, k=1))
    mended = follow(r"pass (.*? / 2)", refusal(rounded, B), A=rounded)
    assert_allclose(ct.cg(mended, B).solution, X, atol=10 * gap)


@FORMS
@pytest.mark.parametrize("half", [np.triu, np.tril])
def test_a_stored_triangle_is_mirrored(form, half):
    stored = form(half(A).astype(float))
    message = refusal(stored, B)
    assert "/ 2" not in message and "boundary" not in message
    assert_allclose(ct.cg(follow(r"pass (.*?\)\))", message, A=stored), B).solution, X)


@FORMS
@pytest.mark.parametrize("diagonal", [1, 7, 1e30])
def test_boundary_rows_are_eliminated(form, diagonal):
    matrix = np.array([[diagonal, 0, 0], [-1, 2, -1], [0, 0, diagonal]], float)
    b = np.array([diagonal, 0, 3 * diagonal], float)
    message = refusal(form(matrix), b)
    assert "/ 2" not in message and "triangular" not in message
    for k in follow(r"\(k = (.*?)\)", message):
        for j in {0, 1, 2} - {k}:
            b[j] -= follow(r"subtract (.*?) from b\[j\]", message, A=matrix, b=b, j=j, k=k)
            matrix[j, k] = 0
    assert_allclose(ct.cg(matrix, b, exact=True).solution.astype(float), [1, 2, 3])


@pytest.mark.parametrize("gap", [1e-3, 1])
def test_any_other_asymmetry_goes_to_another_solver(gap):
    lopsided = A + gap * np.eye(4, k=1)
    message = refusal(lopsided, B)
    assert not re.search("/ 2|triangular|boundary", message)
    solver = follow(r"use (scipy[\w.]*\w)", message)
    assert_allclose(lopsided @ solver(lopsided, B)[0], B, atol=1e-4)
    with in_shell():
        assert not re.search("scipy|what_if|A.T", refusal(lopsided, B) + refusal(np.triu(A), B))


@pytest.mark.parametrize("h", [1e-7, 1e-4])
@pytest.mark.parametrize("n", [4, 200])
def test_a_finite_difference_operator_warns_and_runs(n, h):
    matrix, b, _ = problems.random_spd(n, 10)
    x = np.linspace(1, 2, n)

    def gradient(x):
        return matrix @ x + x**3

    operator = linalg.LinearOperator((n, n), lambda v: (gradient(x + h * v) - gradient(x)) / h)
    with pytest.warns(RuntimeWarning, match="products are inexact"):
        trace = ct.cg(operator, b)
    assert_allclose(trace.solution, np.linalg.solve(matrix + np.diag(3 * x**2), b), atol=1e-4)
    assert not trace.converged and "positive definite" not in trace.message
    assert quietly(operator, b, rtol=follow(r"rtol=([\de-]+)", trace.message)).converged
    assert "products are inexact" in repr(ct.check(trace, 9, 17))


def test_the_worst_gap_is_the_one_that_counts():
    lopsided = A + np.diag([1e-15, 0, 1e-4], k=1)
    assert "A[2, 3] = 2.0001 and A[3, 2] = 2.0" in refusal(lopsided, B)
    with pytest.warns(RuntimeWarning, match="M is not symmetric"):
        ct.cg(A, B, M=lopsided)


def test_an_operator_that_is_not_linear_is_refused_as_such():
    assert "linear operator" in refusal(linalg.LinearOperator((4, 4), lambda v: A @ v - B), B)


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array, linalg.aslinearoperator])
@pytest.mark.parametrize("dtype", ["float32", "float64"])
@pytest.mark.parametrize("n", [2, 10, 37])
def test_free_ends_with_no_solution(n, dtype, form):
    matrix, b = laplacian(n), np.arange(float(n))
    message = quietly(form(matrix), b, dtype=dtype).message
    assert "may be singular, with b outside its range" in message
    assert "maxiter" not in message and "subtract from b its mean" in message
    assert ct.cg(form(matrix), b - b.mean(), rtol=1e-8).converged


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_any_singular_system_with_no_solution(seed, exact):
    rng = np.random.default_rng(seed)
    factor = rng.integers(-9, 10, (8, 7 - seed))
    matrix, b = factor @ factor.T, rng.integers(1, 10, 8)
    message = quietly(matrix, b, exact=exact).message
    assert "singular" in message and "mean" not in message and "negate" not in message
    solver = follow(r"use (scipy[\w.]*\w)", message)
    assert_allclose(
        solver(matrix, b, atol=1e-12, iter_lim=99)[0], np.linalg.lstsq(matrix, b)[0], atol=1e-4
    )


@pytest.mark.parametrize("matrix", [np.diag([1e-20, 1, 2]), scipy.linalg.hilbert(3)])
def test_more_steps_are_advised_where_they_help(matrix):
    assert "Raise maxiter" in ct.cg(matrix, [1, 1, 1], maxiter=2, rtol=1e-3).message
    assert ct.cg(matrix, [1, 1, 1], maxiter=100, rtol=1e-3).converged


def test_and_not_where_they_do_not():
    assert "maxiter" not in ct.what_if(*problems.shewchuk(), alpha_scale=3).message
    assert "Raise maxiter" in ct.what_if(A, B, maxiter=2).message
    assert "Use a symmetric M" in quietly(*problems.shewchuk(), M=[[1, 1], [0, 1]]).message


@pytest.mark.parametrize(
    ("problem", "options", "remedies"),
    [
        (problems.poisson(20), {"dtype": "float32", "rtol": 1e-9}, 2),
        (problems.poisson(20), {"rtol": 1e-18}, 1),
        (([[3, 2], [2, 6]], [1e-9, 0], [-2, -2]), {}, 2),
    ],
)
def test_every_way_out_of_stagnation(problem, options, remedies):
    options = dict(zip(["A", "b", "x0"], problem, strict=True)) | options
    trace = ct.cg(**options)
    assert trace.stop == "stagnated"
    changes = re.findall(r"(\w+)=([\w\".-]*[\w\"])", trace.message)
    assert len(changes) == remedies
    for name, value in changes:
        assert ct.cg(**options | {name: eval(value, {"trace": trace})}).converged


@pytest.mark.parametrize(("dtype", "gap"), [("float64", 2**-36), ("float32", 2**-22)])
def test_ill_conditioned_is_not_called_singular_nor_a_near_start_far(dtype, gap):
    matrix = [[1, -1, 0], [-1, 1 + gap, 0], [0, 0, 3]]
    trace = ct.cg(matrix, [1e-3, 2e-3, 1], [0.1, 0.2, 0.3], dtype=dtype, rtol=1e-15)
    assert not trace.converged
    assert "singular" not in trace.message and "x0" not in trace.message


def test_a_tolerance_that_is_already_out_of_reach():
    far = [*problems.poisson(10)[:2], 1e9 * np.sin(np.arange(100))]
    message = ct.cg(*far, maxiter=20).message
    assert "out of reach" in message and "Raise maxiter" in message
    assert ct.cg(*far, rtol=follow(r"rtol=([\de-]+)", message)).converged


def test_the_ways_out_of_an_indefinite_matrix():
    assert "negate both sides" in quietly(-A, B).message
    assert_allclose(ct.cg(A, -B).solution, np.linalg.solve(-A, B))
    saddle = np.diag([2.0, -1])
    solver = follow(r"try (scipy[\w.]*\w)", quietly(saddle, [1, 1]).message)
    assert_allclose(solver(saddle, np.ones(2))[0], [0.5, -1])


def test_scipys_pair():
    with pytest.raises(TypeError, match=r"trace\.solution"):
        _x, _info = ct.cg(A, B)
    with pytest.raises(TypeError, match=r"trace\.solution"):
        ct.cg(A, B)[0]


@pytest.mark.parametrize("solver", [ct.cg, ct.steepest_descent, ct.iterate])
@pytest.mark.parametrize(("name", "value"), [("tol", 0.1), ("max_iter", 1)])
def test_other_names_for_an_argument(solver, name, value):
    with pytest.raises(TypeError, match="Write") as caught:
        solver(A, B, **{name: value})
    ours = re.search(r"Write (\w+)=", str(caught.value))[1]
    assert ct.cg(A, B, **{ours: value}).steps < 4


def test_other_slips_in_a_call():
    assert "Name the rest" in refusal(A, B, None, 1e-8)
    assert "cg(*problem)" in refusal(problems.shewchuk())
    seen = []
    code = refusal(A, B, callback=print).split("write: ")[1]
    exec(code, {"ct": ct, "A": A, "b": B, "callback": seen.append})
    assert_allclose(seen, ct.cg(A, B).x[1:])


@pytest.mark.parametrize("kind", ["spilu", "splu", "function", "multigrid"])
def test_a_solver_as_a_preconditioner(kind):
    matrix, b, _ = problems.poisson(24)
    if kind == "multigrid":
        M = pytest.importorskip("pyamg").ruge_stuben_solver(matrix)
    elif kind == "function":
        M = linalg.factorized(matrix.tocsc())
    else:
        M = getattr(linalg, kind)(matrix.tocsc())
    operator = follow(r"(?:Wrap it:|Pass) (.*)\.$", refusal(matrix, b, M=M), M=M, n=len(b))
    trace = ct.cg(matrix, b, M=operator)
    assert trace.converged and trace.steps < ct.cg(matrix, b).steps / 2
    assert ct.check(trace, 17).failed == []


@pytest.mark.parametrize("form", [list, sympy.Matrix])
def test_sympy_entries(form):
    matrix = form([[sympy.sqrt(2), sympy.Float(0.5)], [sympy.Rational(1, 2), sympy.pi]])
    assert_allclose(ct.cg(matrix, [1, 0]).solution, np.linalg.inv([[2**0.5, 0.5], [0.5, np.pi]])[0])
    assert "A[0, 0] is sqrt(2), which is not rational" in refusal(matrix, [1, 0], exact=True)
    assert "real-valued" in refusal([[sympy.I]], [1])
    for entry in (sympy.Symbol("a"), sympy.oo, sympy.nan):
        assert "finite number" in refusal([[entry]], [1])
