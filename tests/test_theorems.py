"""The theorems of lessons 07 to 10, on more systems than they have room for, and their limits."""

from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from numpy.polynomial import Chebyshev, Polynomial
from scipy.linalg import hilbert
from scipy.optimize import minimize
from scipy.sparse import diags_array

import cg_teach as ct
from cg_teach.recurrence import conjugate_gradient

seeds = pytest.mark.parametrize("seed", range(4))


def exact_run(seed, n=5):
    rng = np.random.default_rng(seed)
    B, b, x0 = (rng.integers(-4, 5, shape) for shape in [(n, n), n, n])
    return ct.cg(B.T @ B + np.eye(n, dtype=int), b, x0, exact=True)


def energies(trace, x):
    return np.array([e @ (trace.A @ e) for e in trace.x - x])


def steps_in_300_digits(centres, blur):
    """The steps to a relative residual of 1e-8, with b all ones and a cluster at each centre."""

    class Diagonal:
        def __matmul__(self, v):
            return eigenvalues * v

    with localcontext(prec=300):
        eigenvalues = np.array([Decimal(c) * (1 + Decimal(t)) for c in centres for t in blur])
        b = eigenvalues / eigenvalues
        states = enumerate(conjugate_gradient(Diagonal(), b, 0 * b, lambda r: r))
        return next(k for k, state in states if state.rz <= Decimal("1e-16") * len(b))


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
    steps = steps_in_300_digits(problem.A.diagonal(), np.arange(-3, 4) / 1e16)
    assert steps > 16 + 3
    assert ct.cg(*problem, rtol=1e-8).steps == pytest.approx(steps, abs=3)


def test_what_ten_tight_clusters_cost_depends_on_where_they_lie():
    blur = np.linspace(-1e-6, 1e-6, 10)
    assert steps_in_300_digits(np.logspace(0, 6, 10), blur) == 54
    assert steps_in_300_digits(np.linspace(1, 1e6, 10), blur) == 29


@pytest.mark.parametrize(("preset", "left"), [("cheap", 0.0034), ("costly", 0.40)])
def test_five_steps_on_five_clusters_leave_what_lesson_09_says(preset, left):
    values = np.array(ct.widgets.Spectrum(f"{preset} clusters").eigenvalues)
    trace = ct.cg(np.diag(values), np.sqrt(values), exact=True, maxiter=5)
    energy = [float(r @ (r / trace.A.diagonal())) for r in trace.r]
    assert np.sqrt(energy[5] / energy[0]) == pytest.approx(left, rel=0.02)


@pytest.mark.parametrize("m", [1, 2, 5])
def test_only_the_eigenvalues_that_the_first_error_holds_cost_a_step(m):
    start = np.arange(9) < m
    assert ct.cg(np.diag(range(1, 26, 3)), [0] * 9, start.astype(int), exact=True).steps == m


@seeds
def test_later_iterates_and_the_solution_lie_in_the_plane_conjugate_to_the_first_direction(seed):
    trace = exact_run(seed)
    steepest = ct.steepest_descent(trace.A, trace.b, trace.x[0], exact=True, maxiter=2)
    normal = trace.A @ trace.d[0]
    assert not ((trace.x[1:] - trace.x[1]) @ normal).any()
    assert (steepest.x[2] - trace.x[1]) @ normal != 0


@seeds
def test_the_exact_formulas_solve_a_saddle_but_do_not_go_downhill(seed):
    A, b = np.diag([5, 2, -1, -3]), np.random.default_rng(seed).integers(1, 100, 4)
    trace = ct.what_if(A, b, exact=True)
    assert trace.steps == 4 and np.array_equal(A @ trace.solution, b)
    assert max(np.diff(energies(trace, trace.solution))) > 0


def test_a_near_breakdown_on_a_saddle_costs_half_the_digits():
    saddle, b = np.diag([1, -1]), np.array([1, 1 + 1e-8])
    assert ct.what_if(saddle, b, exact=True).converged
    assert 1e-9 < abs(ct.what_if(saddle, b, maxiter=2).solution - saddle @ b).max() < 1e-6


def test_going_north_takes_two_steps_if_each_ends_at_the_lowest_point():
    A, b, x0 = ct.problems.shewchuk()
    north = ct.what_if(A, b, x0, d0=[0, 1], exact=True)
    r, d = north.r[0], north.d[0]
    lowest = d @ r / (d @ A @ d) / north.alpha[0]
    first = ct.what_if(A, b, x0, d0=[0, 1], alpha_scale=lowest, exact=True, maxiter=1)
    x, r, d = first.x[1], first.r[1], first.d[1]
    assert list(x + d @ r / (d @ A @ d) * d) == [2, -2] != list(north.x[2])


def test_a_relative_test_ignores_a_common_factor_but_not_the_units_of_each_unknown():
    A, b, S = np.diag([1, 1e-6]), np.array([1, 1e-6]), np.diag([1, 1000])
    for factor in (1, 1e-9, 1e9):
        assert ct.cg(A, factor * b, [factor, 0], rtol=1e-5).steps == 0
    assert ct.cg(S @ A @ S, S @ b, [1, 0], rtol=1e-5).steps == 1


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("n", "steps", "low", "high"), [(4, 3, 0, 1e-10), (12, 120, 1e-3, 1)])
def test_how_well_neighbours_fit_depends_on_kappa(n, steps, low, high):
    trace = ct.cg(hilbert(n), np.ones(n), maxiter=steps)
    R = trace.r / trace.residual_norms[:, None]
    assert low <= abs((R[1:] * R[:-1]).sum(axis=1)).max() <= high
