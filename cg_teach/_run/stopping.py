"""Drive a recurrence, and decide when and why it stops."""

import inspect
import math
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cg_teach.recurrence import State

from .advice import Advice
from .arithmetic import digits, length, to_floats
from .inputs import EXACT, System

DEFAULT_RTOL = {"float64": 1e-10, "float32": 1e-5, "float16": 1e-2, "object": 0.0}
STEPS_PER_UNKNOWN = 10
MAX_DIGITS = 20_000
DIGIT_BUDGET = 400_000


class Reason(NamedTuple):
    """Why a run stops: a name for programs, then what happened and what to do, for people."""

    name: str
    cause: str
    remedy: str | Advice = ""


_RESCALE = "Rescale the system so that the entries of A and b are nearer to 1."
CONVERGED = Reason("converged", "Converged in {steps}.")
MAXITER = Reason(
    "maxiter",
    "Stopped after {steps}, not converged.",
    Advice("Raise maxiter to go on.", shell="Raise --maxiter to go on."),
)
STAGNATED = Reason(
    "stagnated",
    "Stagnated after {steps}: rounding keeps the true residual b − Ax above the tolerance.",
    Advice("Ask for a larger rtol, or use more precision.", shell="Ask for a larger --rtol."),
)
INDEFINITE = Reason(
    "indefinite",
    "Stopped after {steps}: dᵀAd ≤ 0, so A is not positive definite. If A is negative definite, "
    "negate both sides and solve (−A)x = −b.",
    Advice("Otherwise try scipy.sparse.linalg.minres.", shell="Otherwise use a MINRES solver."),
)
INDEFINITE_M = Reason(
    "indefinite",
    "Stopped after {steps}: rᵀMr ≤ 0, so the preconditioner M is not positive definite.",
    "Use one that is.",
)
BREAKDOWN = Reason("breakdown", "Stopped after {steps}: (11) or (18) would divide by zero.")
OVERFLOW = Reason(
    "overflow",
    "Stopped after {steps}: the numbers grew too large for this precision.",
    "Either the run diverges, or the system needs to be rescaled.",
)
UNDERFLOW = Reason(
    "underflow", "Stopped after {steps}: the numbers grew too small to square.", _RESCALE
)
DIGITS = Reason(
    "digits",
    "Stopped after {steps}: the fractions have grown past {digits:,} digits.",
    Advice("Use exact=False to go further.", shell="Leave out --exact to go further."),
)
MEMORY = Reason(
    "memory",
    "Stopped after {steps}: the recording has reached its memory limit.",
    Advice(
        'Use keep="scalars", or look at one step at a time with cg_teach.iterate.',
        shell="Use --keep scalars.",
    ),
)


@dataclass
class Run:
    """An endless recurrence made finite. Iterate over it once, then read `stop` and `message`."""

    method: str
    system: System
    states: Iterator[State]
    rtol: float
    atol: float
    maxiter: int
    preconditioned: bool = False

    def __post_init__(self) -> None:
        self.exact = self.system.dtype == EXACT
        self.tiny = 0 if self.exact else float(np.finfo(self.system.dtype).tiny)
        self.stop = self.message = ""
        first = self._advance()
        if first is None or (first.r.any() and length(first.r) < math.sqrt(self.tiny)):
            raise ValueError(
                f"r₀ = b − Ax₀ is too {'large' if first is None else 'small'} for its products "
                f"to fit in {self.system.dtype}. {_RESCALE}"
            )
        self._first: State | None = first
        reference = float(length(self.system.b) or length(first.r))
        self.target = max(self.rtol * reference, self.atol) if self.rtol else self.atol
        # Only exact arithmetic can reach a target of zero, so floats are judged by the default.
        self.tolerance = self.target or DEFAULT_RTOL[self.system.dtype.name] * reference

    def __iter__(self) -> Iterator[tuple[State, float]]:
        """Yield each state with the length of its residual."""
        state, self._first, steps = self._first, None, 0
        while state is not None:
            squared = not (self.exact or self.preconditioned) and state.rz >= self.tiny
            norm = math.sqrt(state.rz) if squared else float(length(state.r))
            yield state, norm
            reason = (
                self._exact_reason(state, norm, steps) if self.exact else self._reason(state, norm)
            )
            if reason is None and steps == self.maxiter:
                reason = CONVERGED if not self.exact and self._solves(state) else MAXITER
            if reason is not None:
                return self.finish(reason, steps)
            state, steps = self._advance(), steps + 1
        self.finish(OVERFLOW, steps - 1)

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
        finite = self.exact or (math.isfinite(state.rz) and math.isfinite(state.divisor))
        return state if finite else None

    def _exact_reason(self, state: State, norm: float, steps: int) -> Reason | None:
        if not state.r.any() or (self.target > 0 and norm <= self.target):
            return CONVERGED
        if min(state.rz, state.divisor) <= 0:
            return self._bad_divisor(state)
        return DIGITS if max(digits(state.x), digits(state.d)) > self._most_digits(steps) else None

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
        return UNDERFLOW if self._underflowed(state, norm) else self._bad_divisor(state)

    def _underflowed(self, state: State, norm: float) -> bool:
        """Whether a product vanished because its vectors are short, not because of its sign."""
        if state.rz < self.tiny:
            return state.rz > 0 or norm**2 < self.tiny
        if not state.d.any():
            return False
        unit = to_floats(state.d) / length(state.d)
        curvature = unit @ (self.system.A @ unit)
        return state.divisor > 0 or (curvature > 0 and curvature * length(state.d) ** 2 < self.tiny)

    def _bad_divisor(self, state: State) -> Reason:
        if self.method == "what if":
            return BREAKDOWN
        return INDEFINITE_M if state.rz <= 0 else INDEFINITE

    def _true_residual(self, state: State) -> np.ndarray:
        return self.system.b - self.system.A @ to_floats(state.x)

    def _solves(self, state: State) -> bool:
        with np.errstate(all="ignore"):
            return bool(length(self._true_residual(state)) <= self.tolerance)


def warn(message: str) -> None:
    """Warn, pointing at the caller's line and not at ours."""
    level, frame = 1, inspect.currentframe()
    while frame and Path(frame.f_code.co_filename).is_relative_to(Path(__file__).parents[1]):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, RuntimeWarning, stacklevel=level)
