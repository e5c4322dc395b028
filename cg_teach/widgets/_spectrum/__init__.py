"""Eigenvalues to drag, and what CG makes of them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import traitlets

from cg_teach.widgets._shared.base import Widget

from .limits import FLOOR, FOR_THE_BROWSER, LARGEST, LOG_BEYOND, MAX_EIGENVALUES, SMALLEST

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _clusters(*centres: float) -> list[float]:
    """Four eigenvalues at each centre, within one part in a million of it."""
    return [centre * (1 + k / 3e6) for centre in centres for k in (-3, -1, 1, 3)]


# The first three have κ = 25, and so share one Chebyshev bound. The last two have κ = 10⁴.
PRESETS = {
    "even": [1, 4, 7, 10, 13, 16, 19, 22, 25],
    "clustered": [1, 1.1, 1.2, 12.8, 13, 13.2, 24.6, 24.8, 25],
    "one outlier": [1, 1.2, 1.6, 2, 2.5, 3, 3.5, 4, 25],
    "cheap clusters": _clusters(1, 2500, 5000, 7500, 10_000),
    "costly clusters": _clusters(1, 10, 100, 1000, 10_000),
}


class Spectrum(Widget):
    """Drag eigenvalues and the first error, and see CG's polynomial and its errors respond.

    The run is reorthogonalised, so that it shows what exact arithmetic would.

    :param eigenvalues: ``"even"``, ``"clustered"``, ``"one outlier"``, ``"cheap clusters"``,
        ``"costly clusters"``, or up to 20 numbers between 1e-6 and 1e6.
    :param step: the step to open at.
    :param chebyshev: whether to draw Chebyshev's polynomial beside CG's.
    :param log_axis: whether the λ axis is logarithmic. By default it is when κ exceeds 1000.
    :param first_error: for each eigenvalue, the energy norm of the part of e₀ in its direction:
        0, or from 1e-6 to 1. By default all are 1, as they are again whenever the number of
        eigenvalues changes.

    All are traits, so Python can set them, and read what was dragged to.
    """

    _script = "_spectrum/spectrum.js"
    _styles = ("_spectrum/spectrum.css",)

    eigenvalues: Any = traitlets.Any().tag(sync=True)
    step = traitlets.CInt(0, min=0).tag(sync=True)
    chebyshev = traitlets.Bool(False).tag(sync=True)
    log_axis = traitlets.Bool(None, allow_none=True).tag(sync=True)
    first_error: Any = traitlets.Any(None).tag(sync=True)
    _presets = traitlets.Dict(PRESETS).tag(sync=True)
    _limits = traitlets.Dict(FOR_THE_BROWSER).tag(sync=True)

    def __init__(
        self,
        eigenvalues: str | Sequence[float] | np.ndarray = "even",
        *,
        step: int = 3,
        chebyshev: bool = False,
        log_axis: bool | None = None,
        first_error: Sequence[float] | np.ndarray | None = None,
        **kwargs: Any,
    ) -> None:
        values = _read(eigenvalues)
        super().__init__(
            eigenvalues=values,
            step=step,
            chebyshev=chebyshev,
            log_axis=log_axis,
            first_error=_read_error(first_error, len(values)),
            **kwargs,
        )

    @traitlets.validate("eigenvalues")
    def _valid_eigenvalues(self, proposal: dict[str, Any]) -> list[float]:
        return _read(proposal["value"])

    @traitlets.validate("first_error")
    def _valid_error(self, proposal: dict[str, Any]) -> list[float] | None:
        return _read_error(proposal["value"], len(_read(self.eigenvalues)))

    @traitlets.observe("eigenvalues")
    def _drop_an_error_that_does_not_fit(self, _: Any) -> None:
        if self.first_error and len(self.first_error) != len(self.eigenvalues):
            self.first_error = None

    def _draw(self, figure: "Figure") -> None:
        from .still import draw

        values = np.array(self.eigenvalues)
        wide = values.max() > LOG_BEYOND * values.min()
        sizes = np.array(self.first_error or [1.0] * len(values))
        log = wide if self.log_axis is None else self.log_axis
        draw(figure, values, sizes, min(self.step, len(values)), log, self.chebyshev)


def _real_numbers(given: Any) -> np.ndarray:
    """Floats; what cannot be read comes back with no axes."""
    try:
        return np.array(None if np.iscomplexobj(given) else given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return np.empty(())


def _read_error(first_error: Any, count: int) -> list[float] | None:
    if first_error is None:
        return None
    sizes = _real_numbers(first_error)
    if sizes.shape != (count,):
        raise ValueError(f"first_error must be a list of {count} numbers, one for each eigenvalue.")
    for j, size in enumerate(sizes):
        if not (size == 0 or FLOOR <= size <= 1):
            raise ValueError(
                f"first_error[{j}] is {size:g}, and Spectrum draws from {FLOOR:g} to 1, or 0. "
                "Drop the signs, divide by the largest, and set what is too small to 0."
            )
    if not sizes.any():
        raise ValueError(
            "first_error is all zeros, which leaves CG nothing to do. Make one of them 1."
        )
    return sizes.tolist()


def _read(eigenvalues: Any) -> list[float]:
    advice = f"Give a list of 1 to {MAX_EIGENVALUES} real numbers, or one of {list(PRESETS)}."
    values = _real_numbers(
        PRESETS.get(eigenvalues) if isinstance(eigenvalues, str) else eigenvalues
    )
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
