"""The paper's two decisions, each as a number for the reader to choose."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
import traitlets

from cg_teach._display.palette import LIGHT
from cg_teach.widgets._shared.plane import PlaneWidget

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Choice(PlaneWidget):
    _styles = ("_shared/plane.css", "_choose/choose.css")

    @traitlets.validate("A")
    def _a_bowl(self, proposal: Any) -> Any:
        if np.linalg.eigvalsh(proposal.value)[0] <= 0:
            raise ValueError(
                f"{type(self).__name__} needs a bowl, and this A is not positive definite. "
                "Explorer(A, b) shows what happens then."
            )
        return proposal.value

    @traitlets.validate("alpha", "beta")
    def _finite(self, proposal: Any) -> float:
        if not math.isfinite(proposal.value):
            raise ValueError(f"{proposal.trait.name} must be a finite number.")
        return proposal.value

    def _crossing(self) -> tuple[str, str, float, float] | None:
        """The chosen number's name, the product's name, its value at 0, and where it vanishes."""
        raise NotImplementedError

    def _draw(self, figure: "Figure") -> None:
        from cg_teach.plots import contours

        plane, chart = figure.subplots(1, 2, width_ratios=[3, 2])
        contours(self._quiet_trace(), plane, arrows=True)
        if crossing := self._crossing():
            name, product, start, root = crossing
            chart.axhline(0, color="grey", linewidth=0.8)
            chart.plot([0, root, 2 * root], [start, 0, -start], "o-", c=LIGHT["r"], markevery=[1])
            chart.set(xlabel=name, title=f"{product} is 0 at {name} = {root:.3g}")
        else:
            chart.set_axis_off()


class ChooseAlpha(_Choice):
    """Slide along d₀, and see r₀ᵀr₁ cross zero at the bottom of the slice: (9) and (11).

    It takes A, b and x0 as :class:`Explorer` does, with A positive definite. The trait ``alpha``
    is the step size now chosen.
    """

    _script = "_choose/alpha.js"

    alpha = traitlets.CFloat(0).tag(sync=True)

    def __init__(self, A: Any = None, b: Any = None, x0: Any = None, **kwargs: Any) -> None:
        super().__init__(A, b, x0, **kwargs)
        if "alpha" not in kwargs and (trace := self.trace).steps:
            self.alpha = 0.4 * trace.alpha[0]

    def _crossing(self) -> tuple[str, str, float, float] | None:
        run = self.trace
        return ("α", "$r_0^T r_1$", run.r[0] @ run.r[0], run.alpha[0]) if run.steps else None


class ChooseBeta(_Choice):
    """Swing d₁, and see d₀ᵀAd₁ cross zero as it points at the solution: (17), (18) and (35).

    It takes A, b and x0 as :class:`Explorer` does, with A positive definite. The trait ``beta``
    is the number now chosen; it starts at 0, which is steepest descent.
    """

    _script = "_choose/beta.js"

    beta = traitlets.CFloat(0).tag(sync=True)

    def __init__(self, A: Any = None, b: Any = None, x0: Any = None, **kwargs: Any) -> None:
        super().__init__(A, b, x0, **kwargs)

    def _crossing(self) -> tuple[str, str, float, float] | None:
        run = self.trace
        if run.steps < 2:
            return None
        return "β", "$d_0^T A d_1$", run.d[0] @ run.A @ run.r[1], run.beta[1]
