"""Why a run stops, in words, with a remedy that fits what was measured when it did."""

import math
from typing import NamedTuple

import numpy as np

from cg_teach.recurrence import Matrix, Vector

from .advice import Advice
from .arithmetic import length, to_floats
from .inputs import EXACT, Operator
from .symmetry import matrix_norm


class Reason(NamedTuple):
    """Why a run stops: a name for programs, then what happened and what to do, for people."""

    name: str
    cause: str
    remedy: str | Advice = ""


RESCALE = "Rescale the system so that the entries of A and b are nearer to 1."
CONVERGED = Reason("converged", "Converged in {steps}.")
MAXITER = Reason(
    "maxiter",
    "Stopped after {steps}, not converged.",
    Advice("Raise maxiter to go on.", shell="Raise --maxiter to go on."),
)
STAGNATED = Reason(
    "stagnated",
    "Stagnated after {steps}: rounding keeps the true residual b − Ax above the tolerance.",
)
INDEFINITE = Reason(
    "indefinite",
    "Stopped after {steps}: dᵀAd ≤ 0, so A is not positive definite. If A is negative definite, "
    "negate both sides and solve (−A)x = −b.",
    Advice("Otherwise try scipy.sparse.linalg.minres.", shell="Otherwise use a MINRES solver."),
)
INDEFINITE_M = Reason(
    "indefinite",
    "Stopped after {steps}: rᵀMr ≤ 0, so the preconditioner M is not positive definite.",
    "Use one that is.",
)
BREAKDOWN = Reason("breakdown", "Stopped after {steps}: (11) or (18) would divide by zero.")
OVERFLOW = Reason(
    "overflow",
    "Stopped after {steps}: the numbers grew too large for this precision.",
    "Either the run diverges, or the system needs to be rescaled.",
)
UNDERFLOW = Reason(
    "underflow", "Stopped after {steps}: the numbers grew too small to square.", RESCALE
)
DIGITS = Reason(
    "digits",
    "Stopped after {steps}: the fractions have grown past {digits:,} digits.",
    Advice("Use exact=False to go further.", shell="Leave out --exact to go further."),
)
MEMORY = Reason(
    "memory",
    "Stopped after {steps}: the recording has reached its memory limit.",
    Advice(
        'Use keep="scalars", or look at one step at a time with cg_teach.iterate.',
        shell="Use --keep scalars.",
    ),
)
_LEAST_SQUARES = Advice("scipy.sparse.linalg.lsqr", shell="a least-squares solver")


def singular(reason: Reason, null: Vector, dtype: np.dtype) -> Reason:
    """The same stop, for a run that has met a vector which A sends to zero."""
    if dtype == EXACT:
        seen = "A is singular, and b is outside its range: the run met a v ≠ 0 with Av = 0. So"
    else:
        seen = (
            "A may be singular, with b outside its range: the run met a v ≠ 0 for which Av is "
            f"zero to the precision of {dtype}. Then"
        )
    remedy = f"For the x that comes nearest, use {_LEAST_SQUARES}."
    if np.ptp(null) <= 1e-3 * abs(null).max():
        remedy = f"Here v is constant, so subtract from b its mean. {remedy}"
    if dtype in (np.float16, np.float32):
        remedy += ' If A is only ill-conditioned, use dtype="float64".'
    return Reason(reason.name, f"{MAXITER.cause} {seen} no x solves the system.", remedy)


def null_vector(A: Matrix, candidates: list[Vector], epsilon: float) -> Vector | None:
    """The first of these that A sends to zero, as nearly as this precision can tell."""
    candidates = [v for v in candidates if v.any()]
    if not epsilon:
        return next((to_floats(v / abs(v).max()) for v in candidates if not (A @ v).any()), None)
    # Each unknown in its own units, so that a badly scaled A is not taken for a singular one.
    weights = np.array([matrix_norm(A)]) if isinstance(A, Operator) else to_floats(A.diagonal())
    units = np.sqrt(np.where(weights, abs(weights), abs(weights).max() or 1))
    for candidate in candidates:
        v = to_floats(candidate) / length(candidate)
        Av, size = A @ v, length(units * v)
        flat = abs(v @ Av) <= 8 * epsilon * size**2
        if flat and length(Av / units) <= 8 * math.sqrt(epsilon) * size:
            return v
    return None


def within_reach(floor: float, dtype: np.dtype, started_far: bool) -> str:
    """What to do when rounding holds the relative residual at `floor`."""
    options = []
    if 0 < floor <= 0.025:
        rtol = f"1e{math.ceil(math.log10(4 * floor))}"
        options.append(str(Advice(f"ask for rtol={rtol}", shell=f"ask for --rtol {rtol}")))
    if dtype != np.float64:
        options.append('use dtype="float64"')
    if started_far:
        options.append("run again from x0=trace.solution, since x₀ was far away")
    advice = ", or ".join(options)
    return f"{advice[0].upper()}{advice[1:]}." if advice else "No useful rtol is in reach."
