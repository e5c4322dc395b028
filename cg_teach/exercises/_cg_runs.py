"""A student's iterates on one system, beside the right ones."""

import io
from collections.abc import Sequence
from typing import Any

import numpy as np

from cg_teach._display.palette import LIGHT
from cg_teach.solver import cg

from ._feedback import describe, show, wrong
from ._running import Stopped, call

_AGREEMENT = 1e-6
_SMALL_RESIDUAL = 1e-2  # the roughest tolerance that still counts as a stopping test
_CONTRACT = "`my_cg(A, b, x0, steps)` should return x after at most `steps` steps."


class Run:
    """Row i of ``path`` is what the student's function returns when it is allowed i steps."""

    def __init__(self, my_cg: Any, system: Sequence[Any], steps: int, scale: float = 1) -> None:
        self.A, b, x0 = (np.array(part, dtype=float) for part in system)
        self.b, x0 = scale * b, scale * x0
        self.right = cg(self.A, self.b, x0)
        calls = [call(my_cg, (self.A, self.b, x0, k + 1), _CONTRACT) for k in range(steps)]
        self.path = np.array([x0, *(_vector(x, len(b)) for x, _ in calls)])
        self.changed_arguments = [name for _, names in calls for name in names]
        #: The first step that is wrong, or 0.
        self.wrong_step = next((k for k in range(steps + 1) if not self._is_right(k)), 0)

    def expected(self, k: int) -> np.ndarray:
        return self.right.x[min(k, self.right.steps)]

    def reaches(self, k: int, point: np.ndarray) -> bool:
        """Whether the student's x_k is this point."""
        gap = np.abs(self.path[k] - point).max()
        return bool(gap <= _AGREEMENT * np.abs(self.right.x).max())

    def _is_right(self, k: int) -> bool:
        # Stopping at an earlier iterate is right if an absolute or a relative test allows it.
        norms = self.right.residual_norms
        small = _SMALL_RESIDUAL * max(1, norms[0])
        stops = [i for i, norm in enumerate(norms[:k]) if norm <= small]
        return any(self.reaches(k, self.expected(i)) for i in [k, *stops])

    def picture(self) -> bytes:
        """The student's path over the right one, as a PNG. The system must have two unknowns."""
        from matplotlib.figure import Figure

        from cg_teach.plots._bowl import Bowl

        figure = Figure(figsize=(6, 3.8), dpi=90, layout="constrained")
        ax = figure.subplots()
        bowl = Bowl(ax, self.A, self.b)
        bowl.mark_solution(self.A, self.b)
        ax.plot(*self.right.x.T, "-o", color=LIGHT["x"], lw=3.5, ms=8, label="CG")
        ax.plot(*self.path.T, "--s", color=LIGHT["r"], lw=1.8, ms=4, label="yours")
        # A path that runs away is left to leave the picture.
        distances = np.abs(self.path - self.path[0]).max(axis=1)
        in_view = distances < 3 * np.ptp(self.right.x, axis=0).max()
        bowl.obstacles += [self.right.x, self.path[in_view]]
        for i, point in enumerate(self.right.x):
            bowl.add(f"$x_{i}$", point, LIGHT["x"])
        if in_view[k := self.wrong_step]:
            bowl.add(f"your $x_{k}$", self.path[k], LIGHT["r"])
        bowl.refit()
        ax.legend(fontsize="small", handlelength=3, markerscale=0.7)
        png = io.BytesIO()
        figure.savefig(png, format="png")
        return png.getvalue()


def _vector(result: Any, n: int) -> np.ndarray:
    wanted = f"and x is {describe((n,))}."
    try:
        x = np.array(result).astype(float, casting="unsafe" if np.isrealobj(result) else "safe")
    except (TypeError, ValueError):
        advice = f"Return x alone. {_CONTRACT}"
        raise Stopped(wrong(f"Your function returns {show(result)}, {wanted}", advice)) from None
    if x.shape in ((n,), (n, 1)):
        return x.reshape(n)
    what = f"Your result has the wrong shape: it is {describe(x.shape)}, {wanted}"
    if isinstance(result, list | tuple) or x.shape not in ((), (n, n)):
        raise Stopped(wrong(what, "Return the last x alone, without r or the earlier iterates."))
    raise Stopped(
        wrong(
            what,
            "Is there a `*` where you mean `@`? In NumPy, `*` multiplies entry by entry.",
            "Write `A @ d` for a matrix times a vector and `r @ r` for rᵀr. "
            "Keep `*` for a number times a vector, as in `alpha * d`.",
        )
    )
