"""Measure how far a matrix is from symmetric. Remove what rounding explains, and advise on more."""

import math
from typing import Any, NamedTuple

import numpy as np

from cg_teach.recurrence import Matrix

from .advice import Advice, warn
from .arithmetic import length, to_floats
from .inputs import EXACT, Operator, System, coarsest_epsilon

_FORGIVEN = 3 / 4  # ε to this power
_FORGIVEN_IN_M = 1e-6  # a computed inverse is far less symmetric than the matrix that it came from
_SMALL = 1e-5  # a gap that rounding on the way here, as in a file of six digits, could explain
_GROSS = 1e-2  # a gap that nothing excuses

_AVERAGE = Advice(
    "The gap is small enough to be rounding. If it is, pass (A + A.T) / 2.",
    shell="The gap is small enough to be rounding. If it is, save the average of A and its "
    "transpose.",
)
_MIRROR = Advice(
    "A is triangular: if it is half of a symmetric matrix, pass A + A.T - {diagonal}.",
    shell="A is triangular: if it is half of a symmetric matrix, add the transpose of its "
    "entries off the diagonal.",
)
_ELIMINATE = (
    "Only rows that fix a single unknown, as a boundary condition does, are to blame (k = {rows}). "
    "Move those unknowns to the right-hand side: for each such k and every other row j, subtract "
    "A[j, k] * b[k] / A[k, k] from b[j], then set A[j, k] = 0."
)
_OTHER_SOLVER = Advice(
    "If A is meant to be as it is, use scipy.sparse.linalg.gmres. "
    "To see what goes wrong without symmetry, use cg_teach.what_if.",
    shell="If A is meant to be as it is, use a GMRES solver.",
)


class Flaw(NamedTuple):
    """What keeps a matrix or an operator from being symmetric and linear."""

    gap: float = 0  # relative to the size of the entries or the products
    evidence: str = ""
    noise: float = 0  # how far an operator is from linear, likewise


class Preconditioning(NamedTuple):
    """What a run remembers of M, which it does not keep."""

    norm: float = 0
    flaw: str = ""


def require_symmetric(system: System, given: Any) -> System:
    """Make A symmetric if rounding is all that is wrong, or refuse. `given` is the caller's A."""
    A, epsilon = system.A, coarsest_epsilon(given, system.b)
    found = flaw("A", A)
    if not isinstance(A, Operator):
        if found.gap > epsilon**_FORGIVEN:
            remedy = _remedy(A, max(_SMALL, math.sqrt(epsilon)))
            raise ValueError(f"CG needs a symmetric matrix, but {found.evidence}. {remedy}")
        return system._replace(A=_average(A)) if found.evidence else system
    if found.noise > max(_GROSS, epsilon**0.25):
        raise ValueError(
            f"CG needs a linear operator, but {found.evidence}. For the derivative of g at x, "
            "let matvec return (g(x + h * v) - g(x)) / h, with a small h."
        )
    if found.gap > max(_SMALL, epsilon**_FORGIVEN, 10 * found.noise):
        raise ValueError(f"CG needs a symmetric matrix, but {found.evidence}. {_OTHER_SOLVER}")
    if found.gap > epsilon**_FORGIVEN:
        warn(f"A's products are inexact: {found.evidence}. Expect no more accuracy than that.")
    return system


def inspect_preconditioner(M: Matrix, given: Any, system: System) -> tuple[Matrix, Preconditioning]:
    """Make M symmetric if rounding is all that is wrong, or else warn."""
    found, forgiven = flaw("M", M), coarsest_epsilon(given, system.b) ** _FORGIVEN
    said = f"M is not symmetric: {found.evidence}." if found.gap > forgiven else ""
    if found.gap > max(forgiven, _FORGIVEN_IN_M):
        warn(f"M is not symmetric, so CG may not converge: {found.evidence}. Use a symmetric M.")
    elif found.evidence and not isinstance(M, Operator):
        M, said = _average(M), ""
    return M, Preconditioning(matrix_norm(M), said)


def describe_flaw(A: Matrix, epsilon: float) -> str:
    """A sentence on what is wrong with A, or "" if that is no more than rounding."""
    found = flaw("A", A)
    if not found.evidence or (epsilon and found.gap <= epsilon**_FORGIVEN):
        return ""
    inexact = 10 * found.noise >= found.gap > 0
    what = "A's products are inexact" if inexact else "A is not symmetric"
    return f"{what}: {found.evidence}."


def matrix_norm(A: Matrix) -> float:
    """Roughly ‖A‖: the largest row sum, or three rounds of the power method for an operator."""
    if not isinstance(A, Operator):
        with np.errstate(over="ignore"):
            entries = to_floats(A) if isinstance(A, np.ndarray) else A
            return float(abs(entries).sum(axis=1).max())
    v = np.random.default_rng(0).standard_normal(A.shape[0]).astype(A.dtype)
    for _ in range(3):
        v = A @ (v / float(length(v) or 1))
    return float(length(v))


def flaw(name: str, A: Matrix) -> Flaw:
    """The worst difference between A and its transpose."""
    if isinstance(A, Operator):
        return _probe(name, A)
    rows, columns = _differing(A)
    if len(rows) == 0:
        return Flaw()
    gaps, one, other = _gaps(A, rows, columns)
    with np.errstate(all="ignore"):
        relative = gaps / (np.sqrt(one) * np.sqrt(other))
        # One huge row must not excuse a gap that changes the other row.
        relative = np.fmax(relative, (gaps > _GROSS * np.minimum(one, other)) * _GROSS)
    k = np.argmax(relative)
    i, j = rows[k], columns[k]
    return Flaw(relative[k], f"{name}[{i}, {j}] = {A[i, j]!s} and {name}[{j}, {i}] = {A[j, i]!s}")


def _differing(A: Matrix) -> tuple[np.ndarray, np.ndarray]:
    if not isinstance(A, np.ndarray):
        T = A.T.tocsr()
        if all(np.array_equal(getattr(A, p), getattr(T, p)) for p in ("indptr", "indices", "data")):
            return np.empty(0, int), np.empty(0, int)
    return (A != A.T).nonzero()


def _gaps(A: Matrix, rows: np.ndarray, columns: np.ndarray) -> tuple[np.ndarray, ...]:
    """|A[i, j] − A[j, i]| at these places, and the largest entries of rows i and j."""
    if A.dtype == EXACT:
        A = A / abs(A).max()  # into the range of a float
    upper, lower = (np.asarray(A[i, j]).ravel() for i, j in [(rows, columns), (columns, rows)])
    largest = abs(A).max(axis=1)
    largest = to_floats(largest if isinstance(A, np.ndarray) else largest.toarray().ravel())
    return abs(to_floats(upper) - to_floats(lower)), largest[rows], largest[columns]


def _average(A: Matrix) -> Matrix:
    if not isinstance(A, np.ndarray):
        return (A / 2 + A.T / 2).tocsr().astype(A.dtype)
    mean = np.where(A == A.T, A, A / 2 + A.T / 2)
    mean.flags.writeable = False
    return mean


def _remedy(A: Matrix, small: float) -> str:
    """Only what fits the pattern of the differences: averaging would change any other system."""
    rows, columns = _differing(A)
    gaps, one, other = _gaps(A, rows, columns)
    large = gaps > small * np.minimum(one, other)
    if not large.any():
        return f"{_AVERAGE} {_OTHER_SOLVER}"
    remedies = []
    i, j = A.nonzero()
    if (i <= j).all() or (i >= j).all():
        kind = "np.diag" if isinstance(A, np.ndarray) else "scipy.sparse.diags_array"
        remedies.append(str(_MIRROR).format(diagonal=f"{kind}(A.diagonal())"))
    fixed = A.diagonal() != 0
    fixed[i[i != j]] = False
    rows, columns = rows[large], columns[large]
    if (fixed[rows] | fixed[columns]).all():
        blamed = np.unique(rows[fixed[rows]]).tolist()
        shown = blamed if len(blamed) <= 6 else [*blamed[:4], "…", blamed[-1]]
        remedies.append(_ELIMINATE.format(rows=", ".join(map(str, shown))))
    return " ".join([*remedies, str(_OTHER_SOLVER)])


def _probe(name: str, A: Operator) -> Flaw:
    """An operator has no entries to compare, so try it on two random vectors and their sum."""
    u, v = np.random.default_rng(0).standard_normal((2, A.shape[0])).astype(A.dtype)
    Au, Av, both = (to_floats(A @ w) for w in (u, v, u + v))
    if not np.isfinite([Au, Av, both]).all():
        raise ValueError(f"{name} @ v contains NaN or infinity. Check the operator's matvec.")
    size = float(length(Au) + length(Av)) or 1
    noise = float(length(both - Au - Av)) / size
    gap = abs(math.fsum(u * Av - v * Au)) / size
    if 10 * noise >= gap:
        pair, gap = f"{name}(u + v) and {name}u + {name}v", max(gap, noise)
    else:
        pair = f"uᵀ{name}v and vᵀ{name}u"
    shown = noise if 10 * noise >= gap else gap
    evidence = f"{pair} differ by {shown:.1g} of the size of {name}u, for random vectors u and v"
    return Flaw(gap, evidence, noise)
