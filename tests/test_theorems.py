"""The theorems of lessons 08 to 10, on more systems than the lessons have room for."""

from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from numpy.polynomial import Chebyshev, Polynomial
from scipy.optimize import minimize
from scipy.sparse import diags_array

import cg_teach as ct

seeds = pytest.mark.parametrize("seed", range(4))


def exact_run(seed, n=5):
    rng = np.random.default_rng(seed)
    B, b, x0 = (rng.integers(-4, 5, shape) for shape in [(n, n), n, n])
    return ct.cg(B.T @ B + np.eye(n, dtype=int), b, x0, exact=True)


def energies(trace, x):
    return np.array([e @ (trace.A @ e) for e in trace.x - x])


def relative_errors(trace):
    energy = energies(trace, np.linalg.solve(trace.A, trace.b))
    return np.sqrt(energy / energy[0])


@seeds
def test_all_pairs_are_orthogonal_and_conjugate_so_the_run_ends(seed):
    trace = exact_run(seed)
    assert trace.steps == 5 and not trace.r[-1].any()
    for products in (trace.r @ trace.r.T, trace.d @ trace.A @ trace.d.T):
        assert np.array_equal(products != 0, np.diag([True] * 5 + [False]))


@seeds
def test_each_step_lowers_the_energy_by_alpha_times_the_squared_residual(seed):
    trace = exact_run(seed)
    drops = [alpha * (r @ r) for alpha, r in zip(trace.alpha, trace.r[:-1], strict=True)]
    assert list(-np.diff(energies(trace, trace.solution))) == drops
    assert min(drops) > 0


@seeds
@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_an_iterate_is_what_scipy_finds_by_minimising_over_the_krylov_space(seed, k):
    A, b, x0 = ct.problems.random_spd(7, condition=20, seed=seed)
    powers = [np.linalg.matrix_power(A, j) @ (b - A @ x0) for j in range(k)]
    basis = np.linalg.qr(np.column_stack(powers)).Q

    def bowl(c):
        v = x0 + basis @ c
        return v @ A @ v / 2 - b @ v

    best = x0 + basis @ minimize(bowl, np.zeros(k), tol=1e-10).x
    assert ct.cg(A, b, x0).x[k] == pytest.approx(best, abs=1e-5)


@seeds
def test_the_error_is_a_polynomial_in_a_times_the_first_error(seed):
    A, b, x0 = ct.problems.random_spd(6, condition=10, seed=seed)
    trace, x = ct.cg(A, b, x0), np.linalg.solve(A, b)
    eigenvalues, V = np.linalg.eigh(A)
    P = direction = Polynomial([1])
    for k in range(1, 6):
        P = P - trace.alpha[k - 1] * Polynomial([0, 1]) * direction
        direction = P + trace.beta[k] * direction
        assert V.T @ (trace.x[k] - x) == pytest.approx(P(eigenvalues) * (V.T @ (x0 - x)), abs=1e-9)


@seeds
def test_no_other_polynomial_leaves_less_energy(seed):
    rng = np.random.default_rng(seed)
    eigenvalues = rng.uniform(1, 25, 9)
    errors = relative_errors(ct.cg(np.diag(eigenvalues), rng.normal(size=9)))
    for k in range(1, 6):
        roots = rng.uniform(1, 25, (200, k, 1))
        assert errors[k] <= abs(np.prod(1 - eigenvalues / roots, axis=1)).max(axis=1).min()


@pytest.mark.parametrize("m", [1, 2, 3, 4])
def test_m_distinct_eigenvalues_take_m_steps(m):
    trace = ct.cg(np.diag(np.resize([2, 3, 7, 11][:m], 12)), np.arange(1, 13), exact=True)
    assert trace.steps == m and not trace.r[-1].any()


@pytest.mark.parametrize("k", [1, 2, 6])
def test_chebyshevs_ripples_are_as_high_as_cgs_worst_error(k):
    ripple = Chebyshev.basis(k, domain=[1, 25])
    peaks = np.r_[1, ripple.deriv().roots(), 25]
    # With this energy at each peak, no polynomial does better than Chebyshev's.
    energy = np.r_[0.5, np.ones(k - 1), 0.5] / peaks
    error = relative_errors(ct.cg(np.diag(peaks), np.sqrt(energy * peaks)))[k]
    assert error == pytest.approx(2 / (1.5**k + 1.5**-k))


@seeds
def test_both_rates_hold_and_steepest_descent_is_never_ahead(seed):
    problem = ct.problems.random_spd(60, condition=100, seed=seed)
    kappa, k = np.linalg.cond(problem.A), np.arange(21)
    cg, steepest = (
        relative_errors(run(*problem, maxiter=20)) for run in (ct.cg, ct.steepest_descent)
    )
    assert all(cg <= 2 * ((kappa**0.5 - 1) / (kappa**0.5 + 1)) ** k)
    assert all(steepest <= ((kappa - 1) / (kappa + 1)) ** k)
    assert all(cg[2:] < steepest[2:])


def test_steepest_descent_can_be_exactly_as_slow_as_its_bound():
    trace = ct.steepest_descent([[1, 0], [0, 9]], [0, 0], [9, 1], exact=True, maxiter=4)
    assert list(energies(trace, 0)) == [90 * Fraction(8, 10) ** (2 * k) for k in range(5)]


@pytest.mark.parametrize("outlier", [5, 25, 10**9])
def test_a_large_outlier_costs_at_most_one_step(outlier):
    trace = ct.cg(np.diag([1, 1.5, 2, 2.5, 3, 3.5, 4, outlier]), np.ones(8), exact=True)
    energy = energies(trace, trace.solution)
    assert all(energy[k + 1] <= Fraction(2, 3**k) ** 2 * energy[0] for k in range(8))


@seeds
def test_the_relative_error_is_at_most_kappa_times_the_relative_residual(seed):
    A, b, x0 = ct.problems.random_spd(20, condition=1000, seed=seed)
    trace, x = ct.cg(A, b, x0, maxiter=15), np.linalg.solve(A, b)
    errors = np.linalg.norm(trace.x - x, axis=1) / np.linalg.norm(x)
    assert all(errors <= np.linalg.cond(A) * trace.residual_norms / np.linalg.norm(b))


@seeds
def test_the_gap_between_the_residuals_is_the_running_total_of_rounding_errors(seed):
    trace = ct.cg(*ct.problems.random_spd(6, seed=seed), dtype="float32", maxiter=5)
    exactly = np.vectorize(lambda value: Fraction(float(value)))
    A, b, x, r, d, alpha = (
        exactly(part) for part in (trace.A, trace.b, trace.x, trace.r, trace.d, trace.alpha)
    )
    moves = alpha[:, None] * d[:-1]
    p, q = np.diff(x, axis=0) - moves, np.diff(r, axis=0) + moves @ A.T
    gaps = b - x @ A.T - r
    assert gaps[-1].any()
    assert np.array_equal(gaps[-1], gaps[0] - (p @ A.T + q).sum(axis=0))


@pytest.mark.parametrize("kappa", [100, 1000])
def test_the_rules_of_thumb_give_enough_steps_and_few_to_spare(kappa):
    angles = np.linspace(0, np.pi, 1500)
    spread = diags_array((kappa + 1) / 2 + (kappa - 1) / 2 * np.cos(angles))
    worst_cases = [
        (ct.cg, spread, np.ones(1500), kappa**0.5 / 2 * np.log(2 / 1e-6)),
        (ct.steepest_descent, np.diag([1, kappa]), np.ones(2), kappa / 2 * np.log(1 / 1e-6)),
    ]
    for method, A, b, steps in worst_cases:
        trace = method(A, b, rtol=0, maxiter=int(steps) + 1)
        errors = np.sqrt((trace.x - b / A.diagonal()) ** 2 @ A.diagonal())
        assert errors[-1] <= 1e-6 * errors[0] < errors[int(0.9 * steps)]


def test_a_rounded_run_is_as_late_as_an_unrounded_one_on_tiny_clusters():
    problem = ct.problems.strakos(16, rho=0.7)
    with localcontext(prec=300):
        blur = [1 + Decimal(j) / 10**16 for j in range(-3, 4)]
        eigenvalues = np.outer([Decimal(value) for value in problem.A.diagonal()], blur).ravel()
        r = d = eigenvalues / eigenvalues
        steps = 0
        while r @ r > Decimal("1e-16") * len(r):
            old, r = r, r - (r @ r) / (d @ (eigenvalues * d)) * eigenvalues * d
            d, steps = r + (r @ r) / (old @ old) * d, steps + 1
    assert steps > 16 + 3
    assert ct.cg(*problem, rtol=1e-8).steps == pytest.approx(steps, abs=3)
