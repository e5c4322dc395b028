"""Systems to experiment on. Each is a ``Problem(A, b, x0)``, so ``cg(*problem)`` runs it."""

import random
from typing import Any, NamedTuple

import numpy as np

from ._run.arithmetic import to_fraction
from ._run.inputs import read_count, read_number
from .recurrence import conjugate_gradient

__all__ = [
    "Problem",
    "exam",
    "four_by_four",
    "hestenes_stiefel",
    "poisson",
    "random_spd",
    "shewchuk",
    "strakos",
    "wikipedia",
]

_EXAM_LARGEST = 99


class Problem(NamedTuple):
    """A system A x = b, and a point to start from."""

    A: Any
    b: np.ndarray
    x0: np.ndarray


def _problem(A: Any, b: Any, x0: Any) -> Problem:
    return Problem(np.array(A), np.array(b), np.array(x0))


def shewchuk() -> Problem:
    """The 2 × 2 system of J. R. Shewchuk's 1994 tutorial. Its solution is (2, −2)."""
    return _problem([[3, 2], [2, 6]], [2, -8], [-2, -2])


def wikipedia() -> Problem:
    """The 2 × 2 example in Wikipedia's article on CG. Its solution is (1/11, 7/11)."""
    return _problem([[4, 1], [1, 3]], [1, 2], [2, 1])


def hestenes_stiefel() -> Problem:
    """The 4 × 4 example of Hestenes and Stiefel (1952, §19), whose residual rises on the way."""
    A = [[1, 2, -1, 1], [2, 5, 0, 2], [-1, 0, 6, 0], [1, 2, 0, 3]]
    return _problem(A, [0, 2, -1, 1], [1, 0, 0, 0])


def four_by_four() -> Problem:
    """A well-conditioned 4 × 4 system with no lucky zeros, for breaking assumptions on."""
    A = [[4, 1, 0, 1], [1, 3, 1, 0], [0, 1, 5, 2], [1, 0, 2, 6]]
    return _problem(A, [1, 2, 3, 4], [0, 0, 0, 0])


def strakos(n: int = 16, smallest: float = 0.1, largest: float = 100, rho: float = 0.9) -> Problem:
    """A diagonal system with Strakoš's eigenvalues, on which rounding soon shows.

    They are λ_j = smallest + j/(n − 1) · (largest − smallest) · rho^(n − 1 − j), for j from 0:
    crowded at the low end and far apart at the top. b is all ones.
    """
    n = read_count("n", n, minimum=2)
    low, high, ratio = (
        read_number(name, value, np.dtype(object), minimum=0)
        for name, value in [("smallest", smallest), ("largest", largest), ("rho", rho)]
    )
    # Worked in fractions and rounded once, so that every machine gets the same matrix.
    spread = [to_fraction(j) / (n - 1) * ratio ** (n - 1 - j) for j in range(n)]
    return _problem(
        np.diag([float(low + (high - low) * s) for s in spread]), np.ones(n), np.zeros(n)
    )


def poisson(side: int = 32) -> Problem:
    """The five-point Laplacian on a square grid: sparse, with side² unknowns and b all ones."""
    from scipy import sparse

    side = read_count("side", side, minimum=1)
    line = 2 * sparse.eye_array(side) - sparse.eye_array(side, k=1) - sparse.eye_array(side, k=-1)
    return Problem(sparse.kronsum(line, line, format="csr"), np.ones(side**2), np.zeros(side**2))


def random_spd(n: int = 10, condition: float = 100, seed: int = 0) -> Problem:
    """A dense system whose eigenvalues are evenly spaced from 1 to ``condition``."""
    n = read_count("n", n, minimum=1)
    eigenvalues = np.linspace(1, read_number("condition", condition, np.dtype(float), minimum=1), n)
    generator = np.random.default_rng(seed)
    Q = np.linalg.qr(generator.standard_normal((n, n))).Q
    A = Q * eigenvalues @ Q.T
    return Problem((A + A.T) / 2, generator.standard_normal(n), np.zeros(n))


def exam(n: int = 2, seed: int = 0) -> Problem:
    """A system to solve by hand, 2 × 2 or 3 × 3. The same seed gives the same system.

    It takes all n steps, and no numerator or denominator in any x, r, d, α or β exceeds 99.
    """
    if read_count("n", n) not in (2, 3):
        raise ValueError(f"An exam system is 2 × 2 or 3 × 3, so n cannot be {n!r}.")
    generator = random.Random(read_count("seed", seed))

    def integers(low: int, high: int, count: int) -> np.ndarray:
        # Of the generator's methods, only random() is promised to repeat in every Python.
        return np.array([low + int(generator.random() * (high - low + 1)) for _ in range(count)])

    while True:
        upper = np.triu(integers(-2, 2, n * n).reshape(n, n), k=1)
        A = upper + upper.T + np.diag(integers(1, 6, n))
        x0, r0 = integers(-1, 1, n), integers(-2, 2, n)
        if upper.any() and all(round(np.linalg.det(A[:k, :k])) > 0 for k in range(1, n + 1)):
            problem = Problem(A, r0 + A @ x0, x0)
            if _suits_a_pencil(problem):
                return problem


def _suits_a_pencil(problem: Problem) -> bool:
    A, b, x0 = (np.vectorize(to_fraction)(part) for part in problem)
    for i, state in enumerate(conjugate_gradient(A, b, x0, lambda r: r)):
        numbers = [*state.x, *state.r, *state.d, state.alpha, state.beta]
        if max(max(abs(v.numerator), v.denominator) for v in numbers) > _EXAM_LARGEST:
            break
        if not state.r.any():
            return i == len(b)
    return False
