"""The theorems of lesson 15, tried with the functions that the lesson itself defines."""

import ast
import math

import numpy as np
import pytest
import sympy
from numpy.polynomial import Polynomial
from scipy.linalg import eigvalsh, hessenberg

import cg_teach as ct
from tests.notebooks.lessons import PATHS, read

seeds = pytest.mark.parametrize("seed", range(4))


def from_the_lesson(*names):
    (path,) = (path for path in PATHS if path.name.startswith("15_"))
    code = "\n".join(cell.source for cell in read(path).cells if cell.cell_type == "code")
    scope = {"np": np}
    for node in ast.parse(code).body:
        if isinstance(node, ast.FunctionDef) and node.name in names:
            exec(ast.unparse(node), scope)
    return [scope[name] for name in names]


lanczos, ritz = from_the_lesson("lanczos", "ritz")
estimates, true_errors, stopping_step = from_the_lesson("estimates", "true_errors", "stopping_step")


def errors(run):
    return true_errors(run, np.linalg.solve(run.A @ np.eye(len(run.b)), run.b))


@seeds
def test_the_lanczos_matrix_is_what_householders_reduction_gives(seed):
    A = ct.problems.random_spd(7, condition=10, seed=seed).A
    run = ct.cg(A, np.eye(7)[0])  # LAPACK's reduction keeps the first axis
    assert abs(lanczos(run, 7)) == pytest.approx(abs(hessenberg(A)), abs=1e-8)
    Q = run.r[:5].T / run.residual_norms[:5]
    assert lanczos(run, 5) == pytest.approx(Q.T @ A @ Q, abs=1e-10)


@seeds
def test_the_ritz_values_are_the_roots_of_the_polynomial_that_gives_the_residual(seed):
    A, b, x0 = ct.problems.random_spd(8, condition=10, seed=seed)
    run, (values, V) = ct.cg(A, b, x0), np.linalg.eigh(A)
    for k in range(1, 7):
        P = Polynomial.fromroots(ritz(run, k))
        assert V.T @ run.r[k] == pytest.approx(P(values) / P(0) * (V.T @ b), abs=1e-8)


@seeds
def test_the_outermost_ritz_values_move_outwards_and_stay_within_the_spectrum(seed):
    run = ct.cg(*ct.problems.random_spd(30, condition=1000, seed=seed), maxiter=15)
    low, high = np.array([ritz(run, k)[[0, -1]] for k in range(1, 16)]).T
    assert all(np.diff(low) < 0) and all(np.diff(high) > 0)
    assert low[-1] > 1 and high[-1] < 1000


def test_an_eigenvalue_that_is_missing_from_the_first_residual_is_not_found():
    run = ct.cg(np.diag([1, 2, 100]), [1, 1, 0])
    assert ritz(run, run.steps) == pytest.approx([1, 2])


def test_on_the_poisson_matrix_kappa_is_that_of_the_symmetric_modes():
    run = ct.cg(*ct.problems.poisson(32), maxiter=60)
    low, high = ritz(run, 60)[[0, -1]]
    first, second_last, last = (math.sin(j * math.pi / 66) ** 2 for j in (1, 31, 32))
    assert high / low == pytest.approx(second_last / first)
    assert (round(high / low, 1), round(last / first, 1)) == (437.7, 440.7)


@seeds
def test_a_preconditioned_run_finds_the_eigenvalues_of_m_times_a(seed):
    A, b, x0 = ct.problems.random_spd(6, condition=10, seed=seed)
    M = np.diag(np.linspace(1, 3, 6))
    assert ritz(ct.cg(A, b, x0, M=M), 6) == pytest.approx(eigvalsh(A, np.linalg.inv(M)))


@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_rounding_makes_ghosts_but_leaves_the_ends_alone(dtype):
    run = ct.cg(*ct.problems.strakos(16, rho=0.7), rtol=0, maxiter=45, dtype=dtype)
    assert ritz(run, 45)[[0, -2, -1]] == pytest.approx([0.1, 100, 100], rel=1e-3)


@pytest.mark.parametrize("problem", [ct.problems.hestenes_stiefel(), ct.problems.four_by_four()])
def test_the_step_sizes_multiply_to_one_over_the_determinant(problem):
    assert 1 / math.prod(ct.cg(*problem, exact=True).alpha) == sympy.Matrix(problem.A).det()


@seeds
@pytest.mark.parametrize("delay", [1, 4, 10])
def test_the_estimate_lacks_just_the_energy_that_is_left_after_the_delay(seed, delay):
    run = ct.cg(*ct.problems.random_spd(40, seed=seed), maxiter=20)
    energy = errors(run) ** 2
    assert estimates(run, delay) ** 2 == pytest.approx(energy[:-delay] - energy[delay:])


def test_the_estimate_outlives_orthogonality_but_not_the_floor_of_the_error():
    run = ct.cg(*ct.problems.strakos(16, rho=0.7), rtol=0, maxiter=80, dtype="float32")
    truth = true_errors(run, 1 / run.A.diagonal().astype(float))
    assert truth[16] > 0.05 * truth[0], "without rounding the run would have ended here"
    assert estimates(run)[16] ** 2 == pytest.approx(truth[16] ** 2 - truth[26] ** 2, rel=1e-3)
    assert estimates(run)[-1] < truth[-1] / 100


def test_on_a_plateau_the_test_stops_too_early():
    A, b, x0 = ct.problems.random_spd(100, 1e6)
    run, (values, V) = ct.cg(A, b, x0), np.linalg.eigh(A)
    truth = errors(run)
    assert (V[:, 0] @ b) ** 2 / values[0] > 0.99 * truth[0] ** 2
    assert truth[stopping_step(run, 0.1)] > 0.99 * truth[0] > 1
    assert truth[stopping_step(run, 0.1, delay=25)] < 0.1
    assert all(truth[:50] <= run.residual_norms[:50] / np.sqrt(values[0]))


def test_the_check_by_hand_is_of_a_real_run():
    run = ct.cg([[2, 1], [1, 2]], [1, 0], exact=True)
    assert [str(value) for value in (*run.alpha, run.beta[1])] == ["1/2", "2/3", "1/4"]
    assert ct.exercises.check("kappa-from-coefficients", round(np.linalg.cond([[2, 1], [1, 2]])))


def test_the_key_gives_the_errors_that_the_solution_gives():
    def from_the_matrix(alpha, squares, k):
        systems = ct.problems.hestenes_stiefel(), ct.problems.four_by_four()
        runs = [ct.cg(*system) for system in systems]
        (run,) = (run for run in runs if np.allclose(run.alpha, alpha))
        return errors(run)[k]

    assert ct.exercises.check("error-from-drops", from_the_matrix)
