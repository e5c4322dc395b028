"""Decide whether a matrix is symmetric, forgiving what rounding alone explains."""

from typing import Any

import numpy as np

from cg_teach.recurrence import Matrix

from .advice import Advice
from .arithmetic import length, to_floats
from .inputs import EXACT, Operator, System

_REMEDY = Advice(
    "If rounding is the cause, pass (A + A.T) / 2. "
    "To see what goes wrong without symmetry, use cg_teach.what_if.",
    shell="If rounding is the cause, save the average of A and its transpose.",
)


def require_symmetric(system: System, given: Any) -> System:
    """Refuse a system whose matrix is not symmetric. `given` is A as the caller passed it."""
    A = system.A
    if evidence := asymmetry("A", A, _rounding(given, system.dtype) ** 0.75):
        raise ValueError(f"CG needs a symmetric matrix, but {evidence}. {_REMEDY}")
    if system.dtype == EXACT:  # in fractions, even the last digit would spoil the true zeros
        A = (A + A.T) / 2
        A.flags.writeable = False
    return system._replace(A=A)


def asymmetry(name: str, A: Matrix, tolerance: float) -> str:
    """Describe how A differs from its transpose, or return "" if it does not."""
    if isinstance(A, Operator):
        return _probe(name, A, tolerance)
    if not isinstance(A, np.ndarray):
        T = A.T.tocsr()
        if all(np.array_equal(getattr(A, p), getattr(T, p)) for p in ("indptr", "indices", "data")):
            return ""
    rows, columns = (A != A.T).nonzero()
    if len(rows) == 0:
        return ""
    upper, lower = (np.asarray(A[i, j]).ravel() for i, j in [(rows, columns), (columns, rows)])
    largest = abs(A).max(axis=1)
    largest = largest if isinstance(A, np.ndarray) else largest.toarray().ravel()
    root = np.sqrt(to_floats(largest))
    excess = abs(to_floats(upper) - to_floats(lower)) - tolerance * root[rows] * root[columns]
    k = np.argmax(excess)
    if excess[k] <= 0:
        return ""
    i, j = rows[k], columns[k]
    return f"{name}[{i}, {j}] = {upper[k]} and {name}[{j}, {i}] = {lower[k]}"


def _probe(name: str, A: Operator, tolerance: float) -> str:
    """An operator has no entries to compare, so compare uᵀAv with vᵀAu."""
    u, v = np.random.default_rng(0).standard_normal((2, A.shape[0])).astype(A.dtype)
    Au, Av = to_floats(A @ u), to_floats(A @ v)
    if not (np.isfinite(Au).all() and np.isfinite(Av).all()):
        raise ValueError(f"{name} @ v contains NaN or infinity. Check the operator's matvec.")
    if abs(u @ Av - v @ Au) <= tolerance * (length(u) * length(Av) + length(v) * length(Au)):
        return ""
    return f"uᵀ{name}v = {u @ Av:.6g} and vᵀ{name}u = {v @ Au:.6g} for two random vectors u and v"


def _rounding(given: Any, dtype: np.dtype) -> float:
    """The coarser of the precision that A came in and the one that the run uses."""
    precisions: list[Any] = [np.dtype(float), dtype, getattr(given, "dtype", None)]
    return max(float(np.finfo(p).eps) for p in precisions if getattr(p, "kind", "") == "f")
