"""What the checks need to know about a system, found without our own CG."""

import warnings
from fractions import Fraction

import numpy as np

from cg_teach._run.arithmetic import length, to_floats
from cg_teach._run.inputs import Operator
from cg_teach._run.symmetry import matrix_norm
from cg_teach.recurrence import Matrix, Vector
from cg_teach.trace import Trace

# Beyond this, a factorisation of a sparse matrix could fill in until it is dense.
_LARGEST_FACTORISATION = 2000


def independent_solution(trace: Trace) -> Vector | None:
    """A solution of A x = b that is right to rounding, or None if none is found."""
    A, b = trace.A, trace.b
    if trace.exact:
        return _exact_solution(A, b)
    b = to_floats(b)
    if not b.any():
        return b
    maxiter = 1000 + 5 * trace.steps  # keeps an iterative search in proportion to the run
    with warnings.catch_warnings(action="ignore"):  # the residual below is the judge
        x = _float_solution(A, b / length(b), maxiter) * length(b)
        accurate = length(b - A @ x) <= min(1e-12 * matrix_norm(A) * length(x), 1e-2 * length(b))
    return x if accurate else None


def _float_solution(A: Matrix, b: Vector, maxiter: int) -> Vector:
    if isinstance(A, np.ndarray):
        try:
            return np.linalg.solve(to_floats(A), b)
        except np.linalg.LinAlgError:
            return np.linalg.lstsq(to_floats(A), b)[0]
    from scipy.sparse import linalg

    if not isinstance(A, Operator) and len(b) <= _LARGEST_FACTORISATION:
        x = linalg.spsolve(A.astype(float), b)
        if np.isfinite(x).all():
            return x
    operator = linalg.LinearOperator(A.shape, A.__matmul__, dtype=float)
    return linalg.minres(operator, b, rtol=1e-15, maxiter=maxiter)[0]


def _exact_solution(A: np.ndarray, b: Vector) -> Vector | None:
    from sympy import QQ
    from sympy.polys.matrices import DomainMatrix

    n = len(b)
    rows = [[QQ(v.numerator, v.denominator) for v in row] for row in np.column_stack([A, b])]
    reduced, pivots = DomainMatrix(rows, (n, n + 1), QQ).rref()
    if n in pivots:
        return None
    x = np.full(n, Fraction(0))
    for row, pivot in zip(reduced.to_list(), pivots, strict=False):
        x[pivot] = Fraction(int(row[n].numerator), int(row[n].denominator))
    return x
