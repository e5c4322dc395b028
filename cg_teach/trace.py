"""What a run leaves behind: a Trace, made of Steps."""

from dataclasses import dataclass, field
from typing import NoReturn

import numpy as np

from ._display.base import Displayed, writer
from ._run.habits import NOT_A_PAIR
from ._run.symmetry import Preconditioning
from .recurrence import Matrix, Number, Vector


def _freeze(*values: object) -> None:
    for value in values:
        if isinstance(value, np.ndarray):
            value.flags.writeable = False


@dataclass(frozen=True, eq=False, repr=False)
class Step(Displayed):
    """The step from i to i + 1. It displays as a worked calculation."""

    i: int  #: the step's number, from 0
    x: Vector  #: x_i
    r: Vector  #: r_i
    d: Vector  #: d_i
    alpha: Number  #: α_i
    x_next: Vector  #: x_{i+1}
    r_next: Vector  #: r_{i+1}
    beta_next: Number  #: β_{i+1}
    d_next: Vector  #: d_{i+1}
    _A: Matrix
    _method: str
    _preconditioned: bool

    def __post_init__(self) -> None:
        _freeze(self.x, self.r, self.d, self.x_next, self.r_next, self.d_next)

    _shown_by = "worked.show_step"


@dataclass(frozen=True, eq=False, repr=False)
class Trace(Displayed):
    """The record of a run of k steps. Its arrays are read-only, and it displays as a table."""

    A: Matrix  #: the matrix, as the run used it
    b: Vector  #: the right-hand side
    solution: Vector  #: the last iterate, which solves the system if the run converged
    alpha: np.ndarray  #: shape (k,); ``alpha[i]`` is α_i
    beta: np.ndarray  #: shape (k + 1,); ``beta[i]`` is β_i, and ``beta[0]`` is 0
    residual_norms: np.ndarray  #: shape (k + 1,); ‖r_i‖, as floats
    stop: str  #: why the run ended: "converged", "maxiter", "indefinite", "stagnated", …
    message: str  #: the same in a sentence, with the remedy
    method: str  #: "cg", "steepest descent" or "what if"
    preconditioned: bool  #: whether the run used an M
    _vectors: dict[str, np.ndarray] = field(kw_only=True)
    _tolerance: Number = field(kw_only=True)
    _M: Preconditioning = field(kw_only=True, default=Preconditioning())

    def __post_init__(self) -> None:
        _freeze(*vars(self).values(), *self._vectors.values())

    @property
    def steps(self) -> int:
        """The number of steps taken, k."""
        return len(self.alpha)

    @property
    def converged(self) -> bool:
        """Whether the true residual b − Ax met the tolerance."""
        return self.stop == "converged"

    @property
    def exact(self) -> bool:
        """Whether the numbers are Fractions."""
        return self.b.dtype == object

    @property
    def has_vectors(self) -> bool:
        """Whether x, r and d were recorded, as they are unless ``keep="scalars"``."""
        return bool(self._vectors)

    @property
    def x(self) -> np.ndarray:
        """The iterates, shape (k + 1, n); row i is x_i."""
        return self._kept("x")

    @property
    def r(self) -> np.ndarray:
        """The residuals, as (13) updates them; row i is r_i."""
        return self._kept("r")

    @property
    def d(self) -> np.ndarray:
        """The directions; row i is d_i."""
        return self._kept("d")

    def step(self, i: int) -> Step:
        """The step from i to i + 1. A negative i counts from the end."""
        if not -self.steps <= i < self.steps:
            raise IndexError(f"There is no step {i}: the run took {self.steps}, counted from 0.")
        i %= self.steps
        before = self.x[i], self.r[i], self.d[i], self.alpha[i]
        after = self.x[i + 1], self.r[i + 1], self.beta[i + 1], self.d[i + 1]
        return Step(i, *before, *after, self.A, self.method, self.preconditioned)

    def to_latex(self) -> str:
        """The whole run as a worked solution, for a LaTeX document that loads amsmath."""
        return writer("worked.worked_solution")(self)

    def __iter__(self, *_: object) -> NoReturn:
        raise TypeError(NOT_A_PAIR)

    __getitem__ = __iter__

    def _kept(self, name: str) -> np.ndarray:
        if not self.has_vectors:
            raise AttributeError(
                f'This run used keep="scalars", so it has no {name}. '
                'The last x is trace.solution; for every vector, run again with keep="all".'
            )
        return self._vectors[name]

    _shown_by = "tables.show_trace"
