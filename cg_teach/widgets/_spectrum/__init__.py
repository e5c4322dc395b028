"""Eigenvalues to drag, and what CG makes of them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import traitlets

from cg_teach._display.palette import LIGHT
from cg_teach.solver import cg
from cg_teach.widgets._shared.base import Widget

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_EIGENVALUES = 20
SMALLEST, LARGEST = 1e-6, 1e6
# All three have κ = 25, and so share one Chebyshev bound.
PRESETS = {
    "even": [1, 4, 7, 10, 13, 16, 19, 22, 25],
    "clustered": [1, 1.1, 1.2, 12.8, 13, 13.2, 24.6, 24.8, 25],
    "one outlier": [1, 1.2, 1.6, 2, 2.5, 3, 3.5, 4, 25],
}


class Spectrum(Widget):
    """Drag eigenvalues, and see CG's polynomial, its errors and the Chebyshev bound respond.

    The first error has the same energy in every eigen-direction. The run is reorthogonalised,
    so that it shows what exact arithmetic would.

    :param eigenvalues: ``"even"``, ``"clustered"``, ``"one outlier"``, or up to 20 numbers
        between 1e-6 and 1e6.
    :param step: the step to open at.
    :param chebyshev: whether to draw Chebyshev's polynomial beside CG's.

    All three are traits, so Python can set them, and read what was dragged to.
    """

    _script = "_spectrum/spectrum.js"
    _styles = ("_spectrum/spectrum.css",)

    eigenvalues = traitlets.Any().tag(sync=True)
    step = traitlets.CInt(0, min=0).tag(sync=True)
    chebyshev = traitlets.Bool(False).tag(sync=True)
    _presets = traitlets.Dict(PRESETS).tag(sync=True)

    def __init__(
        self,
        eigenvalues: str | Sequence[float] | np.ndarray = "even",
        *,
        step: int = 3,
        chebyshev: bool = False,
        **kwargs: Any,
    ) -> None:
        super().__init__(eigenvalues=_read(eigenvalues), step=step, chebyshev=chebyshev, **kwargs)

    @traitlets.validate("eigenvalues")
    def _validate(self, proposal: dict[str, Any]) -> list[float]:
        return _read(proposal["value"])

    def _draw(self, figure: "Figure") -> None:
        values = np.array([float(f"{value:.3g}") for value in self.eigenvalues])  # short fractions
        # With the eigenvalues in M and not in A, entry j of r_k is exactly P_k(λ_j).
        run = cg(np.eye(len(values)), np.ones(len(values)), M=np.diag(values), exact=True)
        k = min(self.step, run.steps)
        grid = np.linspace(0, 1.04 * values.max(), 300)
        P = direction = np.ones_like(grid)
        for alpha, beta in zip(run.alpha[:k], run.beta[1:], strict=False):
            P = P - float(alpha) * grid * direction
            direction = P + float(beta) * direction

        figure.set_size_inches(8, 2.8)
        left, right = figure.subplots(1, 2, width_ratios=[3, 2])
        left.plot(grid, P, color=LIGHT["x"])
        left.stem(values, run.r[k].astype(float), linefmt=LIGHT["r"], basefmt=" ")
        left.axhline(0, color="0.6", linewidth=0.8)
        left.set(xlabel="eigenvalue $λ$", ylabel=f"$P_{{{k}}}(λ)$", ylim=(-1.2, 1.2))

        root = np.sqrt(values.max() / values.min())
        bound = 2 * ((root - 1) / (root + 1)) ** np.arange(run.steps + 1)
        right.semilogy(bound, "--", color="0.4", label="Chebyshev bound")
        errors = np.maximum(run.residual_norms / run.residual_norms[0], 1e-6)
        right.semilogy(errors, "o-", color=LIGHT["x"], label="CG")
        right.set(xlabel="step $k$", ylabel="energy error", ylim=(1e-6, 3))
        right.legend(loc="lower left")


def _read(eigenvalues: Any) -> list[float]:
    advice = f"Give a list of 1 to {MAX_EIGENVALUES} real numbers, or one of {list(PRESETS)}."
    given: Any = PRESETS.get(eigenvalues) if isinstance(eigenvalues, str) else eigenvalues
    try:
        values = np.array(None if np.iscomplexobj(given) else given, dtype=float)
    except (TypeError, ValueError):
        values = np.empty(())
    if values.ndim != 1:
        raise ValueError(f"Spectrum cannot read {eigenvalues!r:.60} as eigenvalues. {advice}")
    if not 1 <= len(values) <= MAX_EIGENVALUES:
        raise ValueError(f"Spectrum cannot show {len(values)} eigenvalues. {advice}")
    for j, value in enumerate(values):
        if not SMALLEST <= value <= LARGEST:
            raise ValueError(
                f"eigenvalues[{j}] is {value:g}. CG needs positive eigenvalues, and Spectrum "
                f"draws those from {SMALLEST:g} to {LARGEST:g}. Change it, or rescale them all."
            )
    return values.tolist()
