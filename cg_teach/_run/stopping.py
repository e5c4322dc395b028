"""Drive a recurrence, and decide when and why it stops."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from cg_teach.recurrence import Number, State, Vector

from . import reasons
from .advice import option, warn
from .arithmetic import InOrder, digits, length, ready_to_multiply, to_float, to_floats, wide_length
from .inputs import EXACT, Operator, System, coarsest_epsilon
from .reasons import CONVERGED, INDEFINITE, MAXITER, MEMORY, OVERFLOW, STAGNATED, Reason
from .symmetry import Preconditioning, describe_flaw

DEFAULT_RTOL = {"float64": 1e-10, "float32": 1e-5, "float16": 1e-2, "object": 0.0}
STEPS_PER_UNKNOWN = 10
MAX_DIGITS = 20_000
DIGIT_BUDGET = 400_000
_NO_BETTER = "The residual is no smaller than at the start."


@dataclass
class Run:
    """An endless recurrence made finite. Iterate over it once, then read `stop` and `message`."""

    method: str
    system: System
    states: Iterator[State]
    rtol: float
    atol: float
    maxiter: int
    M: Preconditioning | None = None

    def __post_init__(self) -> None:
        self.exact = self.system.dtype == EXACT
        self.epsilon = 0 if self.exact else coarsest_epsilon(self.system.b)
        self.tiny = 0 if self.exact else float(np.finfo(self.system.dtype).tiny)
        self.stop = self.message = ""
        first = self._advance()
        if first is None or (first.r.any() and length(first.r) < math.sqrt(self.tiny)):
            raise ValueError(
                f"r₀ = b − Ax₀ is too {'large' if first is None else 'small'} for its products "
                f"to fit in {self.system.dtype}. {reasons.RESCALE}"
            )
        self._first: State | None = first
        self.start = wide_length(first.r)
        self.reference = wide_length(self.system.b) or self.start
        number = Fraction if self.exact else float
        goal = number(self.atol)
        if self.rtol:
            goal = max(goal, number(self.rtol) * self.reference)
        self.target = to_float(goal)
        # Only exact arithmetic can reach a target of zero, so floats are judged by the default.
        self.tolerance: Number = (
            goal or number(DEFAULT_RTOL[self.system.dtype.name]) * self.reference
        )

    def __iter__(self) -> Iterator[tuple[State, float]]:
        """Yield each state with the length of its residual."""
        state, self._first, steps = self._first, None, 0
        assert state is not None, "A run can be gone through only once."
        while True:
            squared = not (self.exact or self.M) and state.rz >= self.tiny
            norm = math.sqrt(state.rz) if squared else float(length(state.r))
            yield state, norm
            reason = self._exact_reason(state, steps) if self.exact else self._reason(state, norm)
            if reason is None and steps == self.maxiter:
                reason = CONVERGED if not self.exact and self._solves(state) else MAXITER
            if reason is not None:
                return self.finish(self._explained(reason, state), steps)
            following = self._advance()
            if following is None:
                return self.finish(self._explained(OVERFLOW, state), steps)
            state, steps = following, steps + 1

    def finish(self, reason: Reason, steps: int) -> None:
        self.stop = reason.name
        taken = f"{steps} step{'' if steps == 1 else 's'}"
        cause = reason.cause.format(steps=taken, digits=self._most_digits(steps))
        self.message = f"{cause} {reason.remedy}".strip()
        # Going wrong is the purpose of what_if, so there it is no cause for a warning.
        expected = self.method == "what if" and reason != MEMORY
        if not expected and self.stop in ("indefinite", "overflow", "underflow", "memory"):
            warn(self.message)

    def _advance(self) -> State | None:
        """The next state, or None if it does not fit the precision."""
        try:
            with np.errstate(all="ignore", over="raise"):
                state = next(self.states)
        except FloatingPointError:
            return None
        if isinstance(state.r, InOrder) or isinstance(state.d, InOrder):
            state = State(*map(np.asarray, state[:3]), *state[3:])  # type: ignore[call-arg]
        finite = self.exact or (math.isfinite(state.rz) and math.isfinite(state.divisor))
        return state if finite else None

    def _exact_reason(self, state: State, steps: int) -> Reason | None:
        if not state.r.any() or (self.tolerance and wide_length(state.r) <= self.tolerance):
            return CONVERGED
        if min(state.rz, state.divisor) <= 0:
            return self._bad_divisor(state)
        too_long = max(digits(state.x), digits(state.d)) > self._most_digits(steps)
        return reasons.DIGITS if too_long else None

    def _most_digits(self, steps: int) -> int:
        """Fewer in a large system or a long run, so that every run ends within seconds."""
        most = min(MAX_DIGITS, DIGIT_BUDGET // max(len(self.system.b), steps))
        # One more step of the other methods can make the numbers four times as long.
        return most if self.method == "cg" else most // 4

    def _reason(self, state: State, norm: float) -> Reason | None:
        if norm <= self.target:
            # The updated residual drifts away from b − Ax, so its word is not enough.
            true_residual = self._true_residual(state)
            if length(true_residual) <= self.tolerance:
                return CONVERGED
            if length(true_residual - state.r) > self.tolerance:
                return STAGNATED
        if state.rz >= self.tiny and state.divisor >= self.tiny:
            return None
        if self._solves(state):
            return CONVERGED
        if norm <= self.tolerance:
            return STAGNATED
        if state.rz < self.tiny:
            short = state.rz > 0 or norm**2 < self.tiny
            return reasons.UNDERFLOW if short else self._bad_divisor(state)
        return self._why_flat(state)

    def _why_flat(self, state: State) -> Reason:
        """dᵀAd can vanish because d is short, or by rounding, as well as through A's own fault."""
        if state.divisor > 0:
            return reasons.UNDERFLOW
        if state.d.any():
            unit = to_floats(state.d) / length(state.d)
            curvature = unit @ (self.system.A @ unit)
            if curvature > 0 and curvature * length(state.d) ** 2 < self.tiny:
                return reasons.UNDERFLOW
            # For these two, the product just made is more accurate than the run's own.
            rough = self.system.dtype != float or isinstance(self.system.A, Operator)
            if curvature > 0 and rough and self.method != "what if":
                return STAGNATED
        return self._bad_divisor(state)

    def _bad_divisor(self, state: State) -> Reason:
        if self.method == "what if":
            return reasons.BREAKDOWN
        return reasons.INDEFINITE_M if state.rz <= 0 else INDEFINITE

    def _true_residual(self, state: State) -> Vector:
        x = state.x if self.exact else to_floats(state.x)
        return np.asarray(self.system.b - ready_to_multiply(self.system.A) @ x)

    def _solves(self, state: State) -> bool:
        with np.errstate(all="ignore"):
            return bool(length(self._true_residual(state)) <= self.tolerance)

    @np.errstate(all="ignore")
    def _explained(self, reason: Reason, state: State) -> Reason:
        """Look for what stands in the way, so that the remedy is one that works."""
        if reason not in (MAXITER, STAGNATED, INDEFINITE, OVERFLOW):
            return reason
        system, true_residual = self.system, self._true_residual(state)
        left = wide_length(true_residual) / (self.start or self.reference)
        if self.method == "what if" and reason == MAXITER:
            diverges = left >= 1 and (state.x != system.x0).any()
            return reason._replace(remedy=_NO_BETTER) if diverges else reason
        # A narrow run that has gained ground is not called singular merely for being narrow.
        gained = left < {MAXITER: 1, STAGNATED: 1e-2}.get(reason, 0)
        epsilon = min(self.epsilon, coarsest_epsilon()) if gained else self.epsilon
        null = reasons.null_vector(system.A, [state.d, state.x - system.x0], epsilon)
        if null is not None and self.method != "what if":
            return reasons.singular(reason, null, system.dtype)
        if reason == MAXITER and self.M and self.M.flaw:
            return reason._replace(remedy=f"{self.M.flaw} Use a symmetric M. {reason.remedy}")
        if self.exact or reason in (INDEFINITE, OVERFLOW):
            return reason
        return self._out_of_reach(reason, state, true_residual)

    def _out_of_reach(self, reason: Reason, state: State, true_residual: Vector) -> Reason:
        """The updated residual has drifted from the true one, and no step can undo that."""
        system, drift = self.system, length(true_residual - state.r)
        if reason == MAXITER and drift <= self.tolerance:
            return reason
        under_way = reason == MAXITER and length(state.r) > drift
        floor = (2 * drift if under_way else max(drift, length(true_residual))) / self.reference
        started_far = length(system.x0) > 100 * length(state.x)
        remedy = reasons.within_reach(floor, system.dtype, started_far)
        if isinstance(system.A, Operator):
            remedy = f"{describe_flaw(system.A, self.epsilon)} {remedy}".strip()
        if reason == MAXITER:
            remedy = f"Rounding has put the tolerance out of reach. {remedy}"
        if under_way:
            remedy += f" Raise {option('maxiter')} as well."
        return reason._replace(remedy=remedy)
