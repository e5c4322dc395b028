"""Explorer3D: CG among the ellipsoids of a system with three unknowns."""

from typing import TYPE_CHECKING, Any

import numpy as np
import traitlets

from cg_teach.widgets._shared.facts import facts
from cg_teach.widgets._shared.plane import PlaneWidget

from .stages import STAGES

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Its three steps are about equally long, and each ellipsoid is plainly smaller than the last.
_A, _B = [[4, -3, -3], [-3, 8, 1], [-3, 1, 5]], [4, 6, 0]


class Explorer3D(PlaneWidget):
    """CG on a 3 × 3 system, among its ellipsoids, to turn and to step through.

    :param A: a symmetric positive-definite matrix. With no A and no b, the system is one chosen
        to be easy to see, whose solution is (4, 2, 2).
    :param b: the right-hand side.
    :param x0: the starting point; zero by default.
    :param step: where the player opens. 0 to 3 are CG's steps. 4 adds the plane conjugate to d₀,
        5 faces it, 6 adds steepest descent, and 7 compares r₂ with r₀.

    The traits ``A``, ``b``, ``x0`` and ``step`` follow the picture, and setting one redraws it.
    """

    _script = "_explorer_3d/explorer.js"
    _styles = ("_shared/plane.css", "_explorer_3d/explorer.css")
    _unknowns = 3

    step = traitlets.CInt(0).tag(sync=True)
    _turn: Any = traitlets.List().tag(sync=True)  # a stage, and the angles that it was turned to
    _stages = traitlets.List([stage._asdict() for stage in STAGES]).tag(sync=True)
    _facts = traitlets.Dict(facts(3)).tag(sync=True)

    def __init__(
        self, A: Any = None, b: Any = None, x0: Any = None, *, step: int = 0, **kwargs: Any
    ) -> None:
        if A is None and b is None:
            A, b = _A, _B
        super().__init__(A, b, [0, 0, 0] if x0 is None else x0, step=step, **kwargs)

    @traitlets.validate("A")
    def _has_ellipsoids(self, proposal: Any) -> Any:
        if (lowest := np.linalg.eigvalsh(proposal.value)[0]) <= 0:
            raise ValueError(
                f"Ellipsoids need a positive-definite matrix, but A has the eigenvalue "
                f"{lowest:.3g}. To see a saddle, give the Explorer a 2 × 2 system."
            )
        return proposal.value

    @traitlets.validate("step")
    def _a_stage(self, proposal: Any) -> Any:
        if not 0 <= proposal.value < len(STAGES):
            raise ValueError(f"step is {proposal.value}. Choose from 0 to {len(STAGES) - 1}.")
        return proposal.value

    def _draw(self, figure: "Figure") -> None:
        from .still import draw

        draw(figure.add_subplot(), self._quiet_trace(), self.step, self._turn)
