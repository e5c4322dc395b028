"""The paper's two decisions, each as a number for the reader to choose."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
import traitlets

from cg_teach.widgets._shared.plane import PlaneWidget

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Choice(PlaneWidget):
    _styles = ("_shared/plane.css", "_choose/choose.css")

    _found = traitlets.Bool(False).tag(sync=True)  # whether the answer may be marked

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


class ChooseAlpha(_Choice):
    """Slide along d₀, and see r₀ᵀr₁ cross zero at the bottom of the slice: (9) and (11).

    It takes A, b and x0 as :class:`Explorer` does, with A positive definite. The trait ``alpha``
    is the step size now chosen. The answer is marked once it has been found or asked for.
    """

    _script = "_choose/alpha.js"

    alpha = traitlets.CFloat(0).tag(sync=True)

    def __init__(self, A: Any = None, b: Any = None, x0: Any = None, **kwargs: Any) -> None:
        super().__init__(A, b, x0, **kwargs)
        if "alpha" not in kwargs and (trace := self.trace).steps:
            self.alpha = 0.4 * trace.alpha[0]

    def _draw(self, figure: "Figure") -> None:
        from .still import draw_alpha

        draw_alpha(figure, self.trace, self.alpha, self._found)


class ChooseBeta(_Choice):
    """Swing d₁, and see d₀ᵀAd₁ cross zero as it points at the solution: (17), (18) and (35).

    It takes A, b and x0 as :class:`Explorer` does, with A positive definite. The trait ``beta``
    is the number now chosen; it starts at 0, which is steepest descent.
    """

    _script = "_choose/beta.js"

    beta = traitlets.CFloat(0).tag(sync=True)

    def __init__(self, A: Any = None, b: Any = None, x0: Any = None, **kwargs: Any) -> None:
        super().__init__(A, b, x0, **kwargs)

    def _draw(self, figure: "Figure") -> None:
        from .still import draw_beta

        draw_beta(figure, self.trace, self.beta, self._found)
