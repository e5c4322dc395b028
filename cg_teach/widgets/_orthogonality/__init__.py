"""The products of every pair of residuals, and of directions, beside steepest descent's."""

import warnings
from typing import TYPE_CHECKING, Any

import numpy as np
import traitlets

from cg_teach._run.arithmetic import length, over_one_denominator, ready_to_multiply, to_floats
from cg_teach._verify.rounding import TOLERANCE, cancelled
from cg_teach.solver import cg, steepest_descent, what_if
from cg_teach.trace import Trace
from cg_teach.widgets._shared.base import Widget

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_STEPS = 50
# Steepest descent's fractions triple in length at every step.
_MAX_EXACT_STEPS = 6
_SHADES = 32


class Orthogonality(Widget):
    """The matrices of rᵢᵀrⱼ and dᵢᵀAdⱼ, filling in step by step, beside steepest descent's.

    Each square is shaded by the cosine of the angle between its two vectors. The pale shades
    count its digits from the run's machine epsilon, and only a cosine near 1 is solid.

    :param trace: any run that kept its vectors. Only its first 50 steps are shown. A
        preconditioned run shows rᵢᵀMrⱼ, and a run of steepest descent is set beside CG.
    :param step: the step to open at; the last by default. It is also a trait.
    """

    _script = "_orthogonality/orthogonality.js"
    _styles = ("_orthogonality/orthogonality.css",)

    step = traitlets.CInt(0, min=0).tag(sync=True)
    _tables = traitlets.Dict().tag(sync=True)

    def __init__(self, trace: Trace, *, step: int | None = None, **kwargs: Any) -> None:
        if not isinstance(trace, Trace):
            raise TypeError(
                f"Orthogonality needs a Trace, such as cg(A, b), but got {type(trace).__name__}."
            )
        if not trace.has_vectors:
            raise ValueError('Orthogonality needs the vectors. Run again with keep="all".')
        last = min(trace.steps, MAX_STEPS)
        name = trace.method.replace("cg", "CG") + " with M" * trace.preconditioned
        rival = "CG" if trace.method == "steepest descent" else "steepest descent"
        tables = {
            "runs": [
                {"name": name, **_describe(trace, last)},
                {"name": rival, **_describe(_rival(trace, last), last)},
            ],
            "last": last,
            "steps": trace.steps,
            "epsilon": _epsilon(trace),
            "shades": _shades(_epsilon(trace)),
            "negligible": _epsilon(trace) ** TOLERANCE["power"],
            "preconditioned": trace.preconditioned,
        }
        super().__init__(_tables=tables, step=last if step is None else step, **kwargs)

    def _draw(self, figure: "Figure") -> None:
        from .still import draw

        draw(figure, self._tables, min(self.step, self._tables["last"]))


def _shades(epsilon: float) -> list[float]:
    """The cosine at which each shade begins. The palest third count its digits."""
    digits = np.linspace(0, 1, 4000)
    depth = 0.3 * digits**1.5 + 0.7 * np.sqrt(epsilon ** (1 - digits))
    starts = np.interp((np.arange(_SHADES) + 0.5) / _SHADES, depth, digits)
    return [float(f"{cosine:.2g}") for cosine in epsilon ** (1 - starts)]


def _rival(trace: Trace, steps: int) -> Trace:
    """The run to compare with: the same system and start, and no preconditioner."""
    system = getattr(trace.A, "operator", trace.A), trace.b, trace.x[0]
    exact = trace.exact and steps <= _MAX_EXACT_STEPS
    if trace.method == "what if":  # whose A need not be symmetric
        return what_if(*system, beta_scale=0, maxiter=steps, exact=exact)
    method = cg if trace.method == "steepest descent" else steepest_descent
    with warnings.catch_warnings(action="ignore"):  # a run that stops early just has fewer rows
        return method(*system, maxiter=steps, exact=exact)


def _describe(trace: Trace, last: int) -> dict[str, Any]:
    r, d, beta = (
        part[: last + 1] if trace.exact else to_floats(part[: last + 1])
        for part in (trace.r, trace.d, trace.beta)
    )
    # d_i = M r_i + β_i d_{i-1}, so the trace gives M r without M.
    Mr = d - beta[:, None] * np.roll(d, 1, axis=0) if trace.preconditioned else r
    A = ready_to_multiply(trace.A)
    # A residual that cancelled almost entirely in one step is noise, and points nowhere.
    noise = cancelled(trace.residual_norms[: last + 1], _epsilon(trace))
    return {
        "r": _products(r, Mr),
        "d": _products(d, np.array([A @ row for row in d])),
        "noise": [] if trace.exact else (np.flatnonzero(noise) + 1).tolist(),
    }


def _epsilon(trace: Trace) -> float:
    return float(np.finfo(float if trace.exact else trace.b.dtype).eps)


def _products(left: np.ndarray, right: np.ndarray) -> list[list[float]]:
    """Every row of one times every row of the other, to four digits. Exact zeros stay zeros."""
    with np.errstate(all="ignore"):
        products = to_floats(left) @ to_floats(right).T
    exact = left.dtype == object
    vanished = exact and any(row.any() and length(row) < 1e-140 for row in left)
    if vanished or not np.isfinite(products).all():
        raise ValueError(
            "This run's products are outside the range of a float, so they cannot be drawn. "
            "Rescale the system, or take fewer steps with maxiter."
        )
    if exact:
        products[_whole(left) @ _whole(right).T == 0] = 0
    return [[float(f"{value:.4g}") for value in row] for row in products]


def _whole(rows: np.ndarray) -> np.ndarray:
    """Each row of Fractions scaled to integers, which multiply far faster."""
    return np.array([over_one_denominator(row)[0] for row in rows])
