"""A student's iterates on one system, beside the right ones."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from cg_teach import problems
from cg_teach.exercises._feedback import Feedback, show, subscript, wrong
from cg_teach.solver import cg
from cg_teach.trace import Trace

from .mistakes import Mistake
from .picture import draw
from .program import Program, System

PLANE = problems.shewchuk()

_AGREEMENT = 1e-5  # a program in float32 gets this close


def pose(program: Program, problem: Sequence[Any], scale: float = 1) -> tuple[System, Trace]:
    """The problem (A, b, x₀ and perhaps M) as this program can take it, and CG's run on it."""
    A, b, x0, *M = (np.array(part, dtype=float) for part in problem)
    if "x0" not in program.signature:
        b, x0 = b - A @ x0, np.zeros_like(x0)  # the same residuals, from a start at zero
    system = System(A, scale * b, scale * x0, M[0] if M else np.eye(len(b)))
    return system, cg(*system[:3], M=system.M)


def with_residuals(r0: np.ndarray, r1: np.ndarray) -> tuple[np.ndarray, ...]:
    """A problem whose residuals are r₀, a multiple of r₁, and 0. The two must be perpendicular.

    Its first α is a power of two, so that with whole numbers r₁ has no rounding in it.
    """
    diagonal = 2 ** np.ceil(np.log2(1.1 * max(1, math.hypot(*r0) * math.hypot(*r1))))
    return diagonal * np.eye(len(r0)) - np.outer(r0, r1) - np.outer(r1, r0), r0, np.zeros_like(r0)


class Run:
    """Row i of ``path`` is what the student's function returns when it is allowed i steps."""

    def __init__(
        self, program: Program, problem: Sequence[Any], steps: int, scale: float = 1
    ) -> None:
        self.program, self.problem = program, problem
        self.system, self.right = pose(program, problem, scale)
        self.path = np.array([self.system.x0, *map(self.after, range(1, steps + 1))])
        #: The first step that is not CG's, or 0.
        self.differs = next(
            (k for k in range(steps + 1) if not self.reaches(k, self.expected(k))), 0
        )
        later = range(self.differs, steps + 1)
        #: Whether it differs only by standing still from there on.
        self.stops = self.differs > 0 and all(
            self.reaches(k, self.path[self.differs - 1]) for k in later
        )
        #: Whether it goes somewhere that CG does not.
        self.strays = self.differs > 0 and not self.stops

    def after(self, steps: int) -> np.ndarray:
        return self.program.x(self.system, steps, self.expected(steps)[None])

    def expected(self, k: int) -> np.ndarray:
        return self.right.x[min(k, self.right.steps)]

    def same(self, u: np.ndarray, v: np.ndarray) -> bool:
        return bool(np.abs(u - v).max() <= _AGREEMENT * np.abs(self.right.x).max())

    def reaches(self, k: int, point: np.ndarray) -> bool:
        """Whether the student's x_k is this point."""
        return self.same(self.path[k], point)

    @property
    def residual(self) -> np.ndarray:
        """The residual from which the first step that differs sets out."""
        return self.right.r[self.differs - 1]

    def report(self, mistake: Mistake) -> Feedback:
        """The mistake, with the first difference as evidence."""
        k, (A, b, x0, M) = self.differs, self.system
        given = f"M = {show(M)}, " if self.program.preconditioned else ""
        system = f"A = {show(A)}, {given}b = {show(b)} and x₀ = {show(x0)}"
        evidence = (
            f"For {system if len(b) <= 4 else f'a system with {len(b)} unknowns'}, "
            f"the first difference is at step {k}:\n\n"
            f"- expected x{subscript(k)} = {show(self.expected(k), digits=7)}\n"
            f"- found x{subscript(k)} = {show(self.path[k], digits=7)}"
        )
        symptom, hint, remedy = mistake.worded(self.program.preconditioned)
        is_visible = len(b) == 2 and np.abs(self.right.x).max() > 1 and self.right.steps == 2
        picture = draw(A, self.right.x, self.path, k) if is_visible else ""
        return wrong(f"{symptom}\n\n{evidence}", hint, remedy, picture)
