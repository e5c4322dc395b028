"""What lessons 11 to 14 state in prose, and the printed numbers that rounding must not move."""

import ast
import subprocess
import sys
from fractions import Fraction
from itertools import pairwise

import nbformat
import numpy as np
import pytest
from scipy import sparse
from scipy.linalg import hilbert
from scipy.optimize import minimize, rosen, rosen_der
from scipy.sparse.linalg import LinearOperator, cg, lsqr

import cg_teach as ct
from tools.refresh_notebooks import COURSE

A, B, X0 = ct.problems.four_by_four()
C = np.array([[1, 0, 0, 0], [0, 2, 0, 0], [0, -1, 1, 0], [-1, 0, 0, 1]])
M = C @ C.T


def definitions(number):
    """The imports and functions of a lesson, from its own cells."""
    (path,) = COURSE.glob(f"{number}_*.ipynb")
    names = {}
    for cell in nbformat.read(path, as_version=4).cells:
        for node in ast.parse(cell.source).body if cell.cell_type == "code" else []:
            if isinstance(node, ast.Import | ast.ImportFrom | ast.FunctionDef):
                exec(ast.unparse(node), names)
    return names


@pytest.fixture(scope="module")
def lesson_11():
    return definitions(11)


@pytest.fixture(scope="module")
def lesson_12():
    return definitions(12)


@pytest.fixture(scope="module")
def lesson_13():
    return definitions(13)


def is_diagonal(matrix):
    return np.array_equal(matrix, np.diag(np.diag(matrix)))


def test_the_hats_translate_as_stated():
    plain, hats = ct.cg(A, B, M=M, exact=True), ct.cg(C.T @ A @ C, C.T @ B, exact=True)
    assert np.array_equal(plain.x, hats.x @ C.T) and np.array_equal(plain.d, hats.d @ C.T)
    assert np.array_equal(hats.r, plain.r @ C)
    e, e_hat = plain.x - plain.solution, hats.x - hats.solution
    assert np.array_equal(e @ A @ e.T, e_hat @ hats.A @ e_hat.T)
    assert is_diagonal(plain.r @ M @ plain.r.T) and is_diagonal(plain.d @ A @ plain.d.T)


def test_an_upside_down_jacobi_still_finds_the_solution():
    trace = ct.cg(A, B, M=np.diag(np.diag(A)), exact=True)
    assert np.array_equal(A @ trace.solution, B)


def test_a_lopsided_preconditioner_loses_conjugacy_and_the_n_steps():
    with pytest.warns(Warning, match="M is not symmetric"):
        trace = ct.cg(A, B, M=np.linalg.inv(np.tril(A)), maxiter=4)
    assert abs(trace.d[0] @ A @ trace.d[1]) > 1e-3
    assert trace.residual_norms[4] > 1e-3


def test_scaling_the_preconditioner_changes_no_iterate():
    once, scaled = (ct.cg(A, B, M=factor * M, exact=True) for factor in (1, 100))
    assert np.array_equal(once.x, scaled.x) and np.array_equal(once.beta, scaled.beta)
    assert np.array_equal(scaled.alpha, once.alpha * Fraction(1, 100))


def test_an_indefinite_preconditioner_can_break_down_at_once():
    with pytest.warns(Warning):
        trace = ct.cg(np.eye(2), [1, 1], M=np.diag([1, -1]))
    assert trace.steps == 0 and not trace.converged


def test_incomplete_cholesky_agrees_with_the_matrix_wherever_it_may(lesson_11):
    plate = ct.problems.poisson(5).A.toarray()
    T = lesson_11["incomplete_cholesky"](plate, plate != 0)
    assert np.array_equal(T != 0, np.tril(plate) != 0)
    np.testing.assert_allclose((T @ T.T)[plate != 0], plate[plate != 0])
    np.testing.assert_allclose(
        lesson_11["inverse_of_product"](T) @ (T @ T.T), np.eye(25), atol=1e-12
    )
    complete = lesson_11["incomplete_cholesky"](plate, np.ones((25, 25), bool))
    np.testing.assert_allclose(complete, np.linalg.cholesky(plate), atol=1e-12)


def test_incomplete_cholesky_can_fail_and_a_larger_diagonal_cures_it(lesson_11):
    kershaw = np.array([[3, -2, 0, 2], [-2, 3, -2, 0], [0, -2, 3, -2], [2, 0, -2, 3]])
    assert np.linalg.eigvalsh(kershaw)[0] > 0.1
    with np.errstate(invalid="raise"):
        with pytest.raises(FloatingPointError, match="sqrt"):
            lesson_11["incomplete_cholesky"](kershaw, kershaw != 0)
        T = lesson_11["incomplete_cholesky"](kershaw + 0.5 * np.eye(4), kershaw != 0)
    assert np.diag(T).min() > 0


def test_the_steps_on_the_spoiled_plate_do_not_hang_on_rounding(lesson_11):
    units = sparse.diags_array(30 ** np.random.default_rng(1).random(400))
    spoiled = (units @ ct.problems.poisson(20).A @ units).toarray()
    heat = np.random.default_rng(0).standard_normal(400)
    T = lesson_11["incomplete_cholesky"](spoiled, spoiled != 0)
    for choice in np.diag(1 / np.diag(spoiled)), lesson_11["inverse_of_product"](T):
        counts = {ct.cg(spoiled, k * heat, M=choice, rtol=1e-8).steps for k in (1, 3, 7, 0.1)}
        assert len(counts) == 1


def trip_down_the_grids(plate, side):
    """Multigrid: a damped Jacobi sweep, a correction from a coarser grid, and another sweep."""
    if side == 1:
        return lambda r: r / plate.diagonal()
    line = sparse.diags_array([0.5, 1, 0.5], offsets=[-1, 0, 1], shape=(side, side)).tocsc()
    spread = sparse.kron(line[:, 1::2], line[:, 1::2])
    coarser = trip_down_the_grids(spread.T @ plate @ spread, side // 2)
    damped = 0.8 / plate.diagonal()

    def trip(r):
        z = damped * r
        z = z + spread @ coarser(spread.T @ (r - plate @ z))
        return z + damped * (r - plate @ z)

    return trip


def test_with_multigrid_the_count_hardly_depends_on_the_size():
    counts = []
    for side in (15, 31, 63, 127):
        plate, b, _ = ct.problems.poisson(side)
        trip = LinearOperator(plate.shape, trip_down_the_grids(plate, side), dtype=float)
        counts.append(ct.cg(plate, b, M=trip, rtol=1e-6).steps)
    assert max(counts) <= min(counts) + 2 <= 12


@pytest.mark.parametrize(
    "heading", ["Optimisation", "Image", "Machine", "Adaptive", "Least squares", "The same call"]
)
def test_a_section_of_lesson_12_needs_only_the_first_cell(heading):
    section, code = "", []
    for cell in nbformat.read(COURSE / "12_cg_at_work.ipynb", as_version=4).cells:
        if cell.source.startswith("## "):
            section = cell.source[3:]
        if cell.cell_type == "code" and (not code or section.startswith(heading)):
            code.append(cell.source)
    assert len(code) > 1
    # Running it would take seconds, and a linter finds a name that nothing defines.
    lint = [sys.executable, "-m", "ruff", "check", "--isolated", "--select", "F821", "-"]
    subprocess.run(lint, input="\n".join(code).encode(), check=True)


def tall_matrix(seed):
    rng = np.random.default_rng(seed)
    U, V = (np.linalg.qr(rng.standard_normal((rows, 10))).Q for rows in (30, 10))
    return U @ np.diag(np.logspace(0, -6, 10)) @ V.T


@pytest.mark.parametrize("seed", range(6))
def test_cgls_keeps_the_digits_that_the_normal_equations_lose(lesson_12, seed):
    tall = tall_matrix(seed)
    y = tall @ np.ones(10)
    squared = LinearOperator((10, 10), lambda v: tall.T @ (tall @ v), dtype=float)
    assert abs(ct.cg(squared, tall.T @ y, rtol=0, maxiter=100).solution - 1).max() > 1e-7
    assert abs(lesson_12["cgls"](tall, y, 100) - 1).max() < 1e-9


def test_cgls_takes_the_steps_of_cg_and_of_lsqr(lesson_12):
    rng = np.random.default_rng(0)
    matrix, y = rng.standard_normal((9, 4)), rng.standard_normal(9)
    for k in range(1, 5):
        x = lesson_12["cgls"](matrix, y, k)
        np.testing.assert_allclose(x, ct.cg(matrix.T @ matrix, matrix.T @ y).x[k])
        np.testing.assert_allclose(x, lsqr(matrix, y, iter_lim=k)[0])


@pytest.mark.parametrize("scale", [1, 3, 0.7])
def test_scipy_reports_success_where_the_true_residual_misses(scale):
    b = np.full(10, float(scale))
    x, flag = cg(hilbert(10), b, rtol=1e-12, maxiter=10_000)
    assert flag == 0 and np.linalg.norm(b - hilbert(10) @ x) > 1e-11 * np.linalg.norm(b)


def test_the_misfit_is_the_energy_error_plus_a_constant():
    rng = np.random.default_rng(0)
    matrix, y = rng.standard_normal((9, 4)), rng.standard_normal(9)
    x, (least,), *_ = np.linalg.lstsq(matrix, y)
    trace = ct.cg(matrix.T @ matrix, matrix.T @ y)
    np.testing.assert_allclose(trace.solution, x)
    for v in trace.x:
        assert np.sum((matrix @ v - y) ** 2) == pytest.approx((v - x) @ trace.A @ (v - x) + least)


def descend(lesson, beta, nudge=0.0, start=(-1.2, 1), **options):
    start = np.array(start) + nudge
    return lesson["nonlinear_cg"](rosen, rosen_der, start, lesson[beta], **options)


@pytest.mark.parametrize("nudge", [0, 1e-14, -1e-14, 1e-13])
def test_the_race_down_the_valley_does_not_hang_on_rounding(lesson_13, nudge):
    def steps(beta, **options):
        path = descend(lesson_13, beta, nudge, **options)
        np.testing.assert_allclose(path[-1], [1, 1], atol=1e-4)
        assert np.all(np.diff(rosen(path.T)) < 0)
        return len(path) - 1

    slow = steps("fletcher_reeves")
    assert slow == len(descend(lesson_13, "fletcher_reeves")) - 1
    assert steps("polak_ribiere") < slow / 3 and steps("pr_plus") < slow / 3
    assert steps("fletcher_reeves", restart=10) < 0.55 * slow
    assert steps("fletcher_reeves", restart=2) > 0.8 * slow


@pytest.mark.parametrize("start", [(-1.2, 1), (-1.5, 2)])
def test_the_table_of_restarts_does_not_hang_on_rounding(lesson_13, start):
    restarted = [("fletcher_reeves", every) for every in (np.inf, 2, 10)]
    for beta, every in [*restarted, ("polak_ribiere", np.inf), ("pr_plus", np.inf)]:
        paths = [descend(lesson_13, beta, h, start, restart=every) for h in (0, 1e-14, -1e-14)]
        assert len(set(map(len, paths))) == 1, (beta, every)


@pytest.mark.parametrize("nudge", [0, 1e-14, -1e-14])
def test_it_is_not_polak_ribiere_that_nearly_restarts_at_the_end(lesson_13, nudge):
    def angles(beta):
        path = descend(lesson_13, beta, nudge)[-10:]
        return [round(lesson_13["angle"](y - x, -rosen_der(x))) for x, y in pairwise(path)]

    assert angles("polak_ribiere") == [78, 84, 85, 88, 86, 88, 87, 88, 87]
    assert angles("fletcher_reeves") == [7, 59, 87, 73, 8, 14, 84, 88, 76]


@pytest.mark.parametrize("first", [[1, 0, 0, 0], [0, 1, -1, 2]])
@pytest.mark.parametrize("formula", ["polak_ribiere", "fletcher_reeves"])
def test_only_polak_ribiere_is_18_from_the_second_exact_search_on(lesson_13, formula, first):
    r, d = B * Fraction(1), np.array(first)
    for i in range(4):
        r_next = r - (d @ r) / (d @ A @ d) * (A @ d)
        beta = lesson_13[formula](r, r_next)
        assert (beta == -(d @ A @ r_next) / (d @ A @ d)) == (i > 0 and formula == "polak_ribiere")
        r, d = r_next, r_next + beta * d
    assert r.any(), "conjugate neighbours alone do not finish in n steps"


def test_restarting_at_every_step_is_steepest_descent(lesson_13):
    path = descend(lesson_13, "polak_ribiere", restart=1, maxiter=5)
    for x, step in zip(path, np.diff(path, axis=0), strict=False):
        np.testing.assert_allclose(step / np.hypot(*step), -rosen_der(x) / np.hypot(*rosen_der(x)))


def test_scipy_takes_the_directions_of_pr_plus(lesson_13):
    path = np.array(
        minimize(rosen, [-1.2, 1], jac=rosen_der, method="CG", options={"return_all": True}).allvecs
    )
    d = r = -rosen_der(path[0])
    for x, step in zip(path[1:], np.diff(path, axis=0), strict=True):
        np.testing.assert_allclose(step / np.hypot(*step), d / np.hypot(*d), atol=1e-6)
        r_next = -rosen_der(x)
        r, d = r_next, r_next + lesson_13["pr_plus"](r, r_next) * d


def test_a_matrix_that_is_singular_to_working_precision_is_called_indefinite():
    nearly_singular = [[1, 1], [1, 1 + Fraction(1, 10**17)]]
    assert ct.cg(nearly_singular, [1, 0], exact=True).converged
    with pytest.warns(Warning):
        assert ct.cg(nearly_singular, [1, 0]).stop == "indefinite"
