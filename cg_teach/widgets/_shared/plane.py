"""What the widgets that draw a 2 × 2 system share: the traits A, b and x0."""

import warnings
from typing import Any

import numpy as np
import traitlets

from cg_teach import problems
from cg_teach._run.arithmetic import dense
from cg_teach._run.inputs import read_square, read_vector
from cg_teach.solver import cg
from cg_teach.trace import Trace

from .base import Widget
from .facts import LARGEST_ENTRY, WORST_CONDITION, facts

FLOAT = np.dtype(float)


def _drawable(name: str, values: np.ndarray) -> Any:
    sizes = abs(values[values != 0])
    if ((sizes > LARGEST_ENTRY) | (sizes < 1 / LARGEST_ENTRY)).any():
        raise ValueError(f"{name} has an entry too large or too small to draw. Rescale the system.")
    return values.tolist()


class _Vector(traitlets.TraitType):
    """Takes two numbers in any form, and holds a list of floats."""

    def validate(self, obj: Any, value: Any) -> list[float]:
        return _drawable(str(self.name), read_vector(str(self.name), value, 2, FLOAT))


class _Matrix(traitlets.TraitType):
    """Takes a symmetric 2 × 2 matrix in any form, and holds a list of rows."""

    def validate(self, obj: Any, value: Any) -> list[list[float]]:
        given = read_square("A", value, FLOAT)
        if given.shape != (2, 2):
            raise ValueError(
                f"This picture needs a 2 × 2 system, but A has {given.shape[0]} rows. "
                "For a larger one, use Orthogonality(trace) or plots.convergence(trace)."
            )
        A = dense(given)
        if abs(A[0, 1] - A[1, 0]) > 1e-12 * abs(A).max():
            raise ValueError(
                f"Contours need a symmetric matrix, but A[0, 1] = {A[0, 1]} and A[1, 0] = "
                f"{A[1, 0]}. To see such a run, use Explorer().overlay(what_if(A, b), label)."
            )
        rows = _drawable("A", (A + A.T) / 2)
        small, large = sorted(abs(np.linalg.eigvalsh(A)))
        if large >= WORST_CONDITION * small:
            raise ValueError(
                "A is singular, or very nearly, so there is no one solution to draw. "
                "Change an entry."
            )
        return rows


class PlaneWidget(Widget):
    """A widget for one system with two unknowns; Shewchuk's, if none is given."""

    A = _Matrix().tag(sync=True)
    b = _Vector().tag(sync=True)
    x0 = _Vector().tag(sync=True)
    _facts = traitlets.Dict(facts(2)).tag(sync=True)

    def __init__(self, A: Any = None, b: Any = None, x0: Any = None, **traits: Any) -> None:
        if A is None and b is None:
            A, b, start = problems.shewchuk()
            x0 = start if x0 is None else x0
        if A is None or b is None:
            raise TypeError(
                "Give both A and b, or neither. Unpack a problem with a star: "
                f"{type(self).__name__}(*problem)."
            )
        super().__init__(A=A, b=b, x0=[0, 0] if x0 is None else x0, **traits)

    @property
    def trace(self) -> Trace:
        """Python's own CG run on the system as it stands now, after any dragging."""
        return cg(self.A, self.b, self.x0)

    def _quiet_trace(self) -> Trace:
        """The picture explains a saddle, so drawing one is no cause for a warning."""
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            return self.trace
