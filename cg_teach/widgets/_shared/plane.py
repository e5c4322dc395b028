"""What the widgets that draw one small system share: the traits A, b and x0."""

import warnings
from typing import Any, ClassVar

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
    """Takes a vector in any form, and holds a list of floats."""

    def validate(self, obj: Any, value: Any) -> list[float]:
        name = str(self.name)
        return _drawable(name, read_vector(name, value, obj._unknowns, FLOAT))


class _Matrix(traitlets.TraitType):
    """Takes a symmetric matrix in any form, and holds a list of rows."""

    def validate(self, obj: Any, value: Any) -> list[list[float]]:
        given, n = read_square("A", value, FLOAT), obj._unknowns
        if given.shape != (n, n):
            raise ValueError(
                f"This picture needs a {n} × {n} system, but A has {given.shape[0]} rows. "
                "Explorer draws two unknowns, and Explorer3D three. "
                "For more, use Orthogonality(trace) or plots.convergence(trace)."
            )
        A = dense(given)
        i, j = np.unravel_index(abs(A - A.T).argmax(), A.shape)
        if abs(A[i, j] - A[j, i]) > 1e-12 * abs(A).max():
            way = "Explorer().overlay(what_if(A, b), label)" if n == 2 else "what_if(A, b)"
            raise ValueError(
                f"Contours need a symmetric matrix, but A[{i}, {j}] = {A[i, j]} and "
                f"A[{j}, {i}] = {A[j, i]}. To see such a run, use {way}."
            )
        rows = _drawable("A", (A + A.T) / 2)
        small, *_, large = sorted(abs(np.linalg.eigvalsh(A)))
        if large >= WORST_CONDITION * small:
            raise ValueError(
                "A is singular, or very nearly, so there is no one solution to draw. "
                "Change an entry."
            )
        return rows


class PlaneWidget(Widget):
    """A widget for one system with two unknowns; Shewchuk's, if none is given."""

    _unknowns: ClassVar[int] = 2  # a subclass with more brings its own facts and default system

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
