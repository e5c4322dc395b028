"""The algorithms and nothing else: no validation, no stopping test, no recording.

Numbers in brackets are the paper's equations. Each generator runs for ever, and pauses
just before it divides, so that its caller can decide whether to go on.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

# These three hold floats of any precision, or Fractions: the recurrences do not care.
Number = Any
Vector = np.ndarray
Matrix = Any
Preconditioner = Callable[[Vector], Vector]


class State(NamedTuple):
    """Where a run stands after i steps."""

    x: Vector
    r: Vector
    d: Vector
    alpha: Number  # α_{i-1}, which led here
    beta: Number  # β_i, which built d
    rz: Number  # the numerator of the next α
    divisor: Number  # what the next step will divide by


def conjugate_gradient(A: Matrix, b: Vector, x: Vector, M: Preconditioner) -> Iterator[State]:
    """Section 6 of the paper. Without a preconditioner M does nothing, so z is r."""
    r = b - A @ x
    d = z = M(r)
    rz, alpha, beta = r @ z, 0, 0
    while True:
        Ad = A @ d
        dAd = d @ Ad
        yield State(x, r, d, alpha, beta, rz, dAd)
        alpha = rz / dAd  # (32)
        x = x + alpha * d  # (12)
        r = r - alpha * Ad  # (13)
        z = M(r)
        rz_old, rz = rz, r @ z
        beta = rz / rz_old  # (35)
        d = z + beta * d  # (14)


def downhill(A: Matrix, b: Vector, x: Vector, M: Preconditioner) -> Iterator[State]:
    """Steepest descent: every direction is the residual itself."""
    r, alpha = b - A @ x, 0
    while True:
        d = M(r)
        Ad = A @ d
        rz, dAd = r @ d, d @ Ad
        yield State(x, r, d, alpha, 0, rz, dAd)
        alpha = rz / dAd  # (32)
        x = x + alpha * d  # (12)
        r = r - alpha * Ad  # (13)


def two_decisions(
    A: Matrix, b: Vector, x: Vector, d0: Vector | None, alpha_scale: Number, beta_scale: Number
) -> Iterator[State]:
    """The method before section 5 simplifies it, with a handle on each assumption."""
    r, alpha, beta = b - A @ x, 0, 0
    d = r if d0 is None else d0
    while True:
        Ad = A @ d
        rr, rAd, dAd = r @ r, r @ Ad, d @ Ad
        yield State(x, r, d, alpha, beta, rr, min(abs(dAd), abs(rAd)))
        alpha = alpha_scale * rr / rAd  # (11)
        x = x + alpha * d  # (12)
        r = r - alpha * Ad  # (13)
        beta = beta_scale * -(d @ (A @ r)) / dAd  # (18)
        d = r + beta * d  # (14)
