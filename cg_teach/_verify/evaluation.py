"""Evaluate the sides of an equation on a trace, several steps at a time.

Every value carries a size: how large the terms were that went into it. Rounding errors are small
next to that size even when the value is not, as when r is about to vanish.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from cg_teach._run.arithmetic import (
    MOST_UNKNOWNS_IN_ORDER,
    exponent,
    inner,
    length,
    ready_to_multiply,
    to_floats,
)
from cg_teach._run.inputs import Operator, coarsest_epsilon
from cg_teach._run.symmetry import matrix_norm
from cg_teach.trace import Trace

from .notation import Operation, Symbol, Term
from .reference import independent_solution

_WIDEST_EXPONENT = 200  # of a vector whose products are sure to fit a float


@dataclass
class Sized:
    """One value per step, a number or a vector, and the size of what went into it."""

    value: np.ndarray
    size: np.ndarray


class Recording:
    """A trace, with what the equations need that the run itself never computed."""

    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        narrow = not trace.exact and not isinstance(trace.A, Operator)
        self.A = trace.A.astype(float, copy=False) if narrow else ready_to_multiply(trace.A)

    def widen(self, values: np.ndarray) -> np.ndarray:
        """Check in float64, so that the check adds no rounding of its own to a narrower run."""
        return values if self.trace.exact else to_floats(values)

    def multiply(self, rows: np.ndarray) -> np.ndarray:
        if self.trace.exact or isinstance(self.A, Operator):
            return np.array([self.A @ row for row in rows])
        if isinstance(self.A, np.ndarray) and len(self.A) <= MOST_UNKNOWNS_IN_ORDER:
            return inner(self.A, rows[:, None])
        return np.ascontiguousarray((self.A @ rows.T).T)

    @cached_property
    def epsilon(self) -> float:
        """The size of one rounding error. An operator may work in less precision than the run."""
        A = self.trace.A
        given = A.operator if isinstance(A, Operator) else A
        return 0.0 if self.trace.exact else coarsest_epsilon(given, self.trace.b)

    @cached_property
    def norm(self) -> float:
        return matrix_norm(self.trace.A)

    @cached_property
    def solution(self) -> np.ndarray | None:
        return independent_solution(self.trace)

    @cached_property
    def x_size(self) -> float:
        """An iterate inherits the rounding errors of the largest one before it."""
        return max(float(length(x)) for x in self.trace.x)


class Steps:
    """Evaluates terms at the steps i = start, …, stop − 1.

    With `rescale`, exact vectors that are too long or short for a float are first brought near 1.
    That changes no defect, and lets a float hold their sizes.
    """

    def __init__(self, recording: Recording, start: int, stop: int, rescale: bool = False) -> None:
        self.recording, self.i = recording, np.arange(start, stop)
        self._known: dict[Term, Sized] = {}
        self._scales = None
        if rescale and recording.trace.exact:
            powers = [exponent(r) for r in recording.trace.r[start:stop]]
            if max(map(abs, powers)) > _WIDEST_EXPONENT:
                self._scales = np.array([[Fraction(2) ** -power] for power in powers])

    def __getitem__(self, term: Term) -> Sized:
        if term not in self._known:
            if isinstance(term, Symbol):
                self._known[term] = self._symbol(term)
            elif isinstance(term, Operation):
                self._known[term] = self._operation(term)
            else:
                zeros = self.recording.widen(self.recording.trace.beta[self.i * 0])
                self._known[term] = Sized(zeros + term, np.full(len(self.i), float(term)))
        return self._known[term]

    def _symbol(self, symbol: Symbol) -> Sized:
        recording, shift = self.recording, symbol.shift or 0
        if symbol.name == "e":
            assert recording.solution is not None
            x = self[Symbol("x", shift)]
            return Sized(x.value - recording.solution, x.size + length(recording.solution))
        # d₋₁ does not exist. It only ever meets β₀ = 0, so d₀ can stand in for it.
        rows = np.maximum(self.i + shift, 0)
        value = recording.widen(getattr(recording.trace, symbol.name)[rows])
        if symbol.name == "x":
            return Sized(value, np.full(len(rows), recording.x_size))
        if symbol.name in ("alpha", "beta"):
            return Sized(value, abs(to_floats(value)))
        if self._scales is not None:
            value = value * self._scales
        # A new r or d is a difference of terms as large as the old one.
        floor = self[Symbol(symbol.name, 0)].size if shift == 1 else 0
        return Sized(value, np.maximum(length(value), floor))

    def _operation(self, term: Operation) -> Sized:
        u, v = self[term.operands[0]], self[term.operands[-1]]
        match term.name:
            case "negate":
                return Sized(-u.value, u.size)
            case "+":
                return Sized(u.value + v.value, np.maximum(u.size, v.size))
            case "-":
                return Sized(u.value - v.value, np.maximum(u.size, v.size))
            case "*":
                return Sized((u.value * v.value.T).T, u.size * v.size)
            case "/":
                divisor = np.where(v.value == 0, np.nan, v.value)
                return Sized(u.value / divisor, u.size / abs(to_floats(divisor)))
            case "A":
                return Sized(self.recording.multiply(u.value), self.recording.norm * u.size)
        value = inner(u.value, v.value)
        left, right = term.operands
        if isinstance(right, Operation):  # uᵀAv, whose natural scale is the A-norms of u and v
            size = self.a_norm(left) * self.a_norm(right.operands[0])
            return Sized(value, np.maximum(size, abs(to_floats(value))))
        return Sized(value, u.size * v.size)

    def a_norm(self, vector: Term) -> np.ndarray:
        assert isinstance(vector, Symbol)
        v, Av = self[vector].value, self[Operation("A", (vector,))].value
        norm = np.sqrt(abs(inner(to_floats(v), to_floats(Av))))
        if vector.shift == 1:
            return np.maximum(norm, self.a_norm(Symbol(vector.name, 0)))
        return norm
