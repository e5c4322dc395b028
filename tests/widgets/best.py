"""The best polynomial for a spectrum, by least squares in 600 digits: no CG is involved."""

from functools import cache

import mpmath
import numpy as np


def best_polynomial(values, k, sizes=None):
    """P of degree k with P(0) = 1 that makes sizes · P(values) shortest, at the values."""
    sizes = np.ones(len(values)) if sizes is None else sizes
    found = _all_degrees(tuple(map(float, values)), tuple(map(float, sizes)))
    return found[min(k, len(found) - 1)]


@cache
def _all_degrees(values, sizes):
    """Take from P = 1 its part along λ, λ², …, made orthogonal by Gram and Schmidt."""
    with mpmath.workdps(600):
        at, weights = (np.array([mpmath.mpf(v) for v in part]) for part in (values, sizes))
        found, basis = [at**0], []
        for power in range(1, len({v for v, size in zip(values, sizes, strict=True) if size}) + 1):
            q = at**power
            for other in basis:
                q = q - other * (other @ (weights**2 * q))
            basis.append(q / mpmath.sqrt(q @ (weights**2 * q)))
            found.append(found[-1] - basis[-1] * (basis[-1] @ (weights**2 * found[-1])))
        return np.array(found, dtype=float)
