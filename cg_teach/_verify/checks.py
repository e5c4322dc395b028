"""Check the paper's equations on a recorded run."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from cg_teach._display.base import Displayed
from cg_teach._run.advice import Advice
from cg_teach._run.arithmetic import length
from cg_teach.equations import EQUATIONS, Equation, equation
from cg_teach.recurrence import Number
from cg_teach.trace import Trace

from .evaluation import Recording, Sized, Steps
from .notation import parse

# The run computed α by (32) and β by (35), so on their own those two could never fail.
# Each must also agree with the formula that it was derived from.
_ALSO = {32: 11, 35: 18}
_NEED_THE_ERROR = {3, 4, 5}
_SURVIVE_PRECONDITIONING = {1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 17, 19, 20}
_ENTRIES_AT_A_TIME = 2**16
_KEEP_ALL = Advice('use keep="all"', shell="leave out --keep scalars")
# A tolerance is ε to this power, or this many times ε times the cancellation; but no looser.
TOLERANCE = {"power": 2 / 3, "factor": 10, "loosest": 0.1}


@dataclass(frozen=True, eq=False, repr=False)
class Check(Displayed):
    """The verdict on one equation. It displays both sides at every step."""

    equation: Equation  #: what was checked
    defects: np.ndarray  #: per step, the gap between the sides over the size of their terms
    tolerance: float  #: the largest defect that rounding explains; 0 in exact mode
    note: str  #: why the equation does not apply, if it does not
    _recording: Recording = field(kw_only=True)

    @property
    def holds(self) -> bool | None:
        """Whether it holds at every step, or None where it does not apply."""
        return None if self.note else not self.failed_steps

    @property
    def defect(self) -> float | None:
        """The largest defect, or None where the equation does not apply."""
        return None if self.note else float(self.defects.max())

    @property
    def failed_steps(self) -> list[int]:
        """The steps i at which it fails."""
        return np.flatnonzero(self.defects > self.tolerance).tolist()

    def sides(self, i: int = 0) -> tuple[Number, ...]:
        """The value of each side at step i. (32) adds formula (11), and (35) adds formula (18)."""
        if not 0 <= i < len(self.defects):
            cause = self.note or f"It was checked for i from 0 to {len(self.defects) - 1}."
            raise IndexError(f"({self.equation.number}) has no value at i = {i}. {cause}")
        with np.errstate(all="ignore"):
            sides = _evaluate(self.equation, Steps(self._recording, i, i + 1))
        return tuple(side.value[0] for side in sides)

    @property
    def _formulas(self) -> list[str]:
        return _formulas(self.equation)

    _shown_by = "verdicts.show_check"


class Report(Displayed, Mapping[int, Check]):
    """The verdicts on a run, by equation number: ``report[9]`` is a :class:`Check`."""

    def __init__(self, checks: dict[int, Check]) -> None:
        self._checks = checks

    def __getitem__(self, number: int) -> Check:
        if number not in self._checks:
            raise KeyError(f"({number}) was not checked. check(trace) covers all of 1 to 35.")
        return self._checks[number]

    def __iter__(self) -> Iterator[int]:
        return iter(self._checks)

    def __len__(self) -> int:
        return len(self._checks)

    @property
    def failed(self) -> list[int]:
        """The numbers of the equations that fail at some step, in order."""
        return sorted(number for number, check in self.items() if check.holds is False)

    _shown_by = "verdicts.show_report"


def check(trace: Trace, *numbers: int) -> Report:
    """Evaluate both sides of the given equations, or of all 35, at every step of a run."""
    if not isinstance(trace, Trace):
        raise TypeError(f"check needs a Trace, such as cg(A, b), but got {type(trace).__name__}.")
    equations = [equation(number) for number in numbers] or list(EQUATIONS)
    recording = Recording(trace)
    notes = {eq: _why_not(eq, recording) for eq in equations}
    with np.errstate(all="ignore"):
        defects, rounding = _sweep([eq for eq in notes if not notes[eq]], recording)
    checks = {}
    for eq, note in notes.items():
        tolerance = _tolerance_for_1(trace, rounding) if eq.number == 1 else rounding
        found = defects.get(eq, np.empty(0))
        found.flags.writeable = False
        checks[eq.number] = Check(eq, found, tolerance, note, _recording=recording)
    return Report(checks)


def _why_not(eq: Equation, recording: Recording) -> str:
    trace = recording.trace
    if eq.number == 1:
        return ""
    if not trace.has_vectors:
        return f"The run did not keep its vectors; {_KEEP_ALL}."
    if trace.steps == 0 and eq.number != 4:
        return "The run took no step."
    if trace.preconditioned and eq.number not in _SURVIVE_PRECONDITIONING:
        return "With a preconditioner it takes another form."
    if eq.number in _NEED_THE_ERROR and recording.solution is None:
        return "It needs the true solution, and none was found."
    return ""


def _sweep(
    equations: list[Equation], recording: Recording
) -> tuple[dict[Equation, np.ndarray], float]:
    """Each equation's defects, and the tolerance. Works in blocks, to keep memory flat."""
    trace = recording.trace
    last = Steps(recording, trace.steps, trace.steps + 1)
    parts: dict[Equation, list[np.ndarray]] = {eq: [] for eq in equations}
    cancellation = 1.0
    block = max(1, _ENTRIES_AT_A_TIME // len(trace.b))
    for start in range(0, trace.steps if trace.has_vectors else 0, block):
        steps = Steps(recording, start, min(start + block, trace.steps))
        if not trace.exact:
            cancellation = max(cancellation, steps.cancellation().max())
        for eq in equations:
            if eq.number != 1:
                parts[eq].append(_defects(_evaluate(eq, steps)))
    for eq in equations:
        if eq.number in (1, 4):  # the two that also speak of the last iterate
            parts[eq].append(_defects(_evaluate(eq, last)))
    defects = {eq: np.concatenate(found) for eq, found in parts.items()}
    if trace.exact:
        return defects, 0.0
    eps = float(np.finfo(trace.b.dtype).eps)
    rounding = max(eps ** TOLERANCE["power"], TOLERANCE["factor"] * eps * cancellation)
    return defects, min(rounding, TOLERANCE["loosest"])


def _formulas(eq: Equation) -> list[str]:
    return eq._sides + (equation(_ALSO[eq.number])._sides[1:] if eq.number in _ALSO else [])


def _evaluate(eq: Equation, steps: Steps) -> list[Sized]:
    if eq.number != 1:
        return [steps[parse(side)] for side in _formulas(eq)]
    recording, trace = steps.recording, steps.recording.trace
    size = np.array([_start_size(trace)])
    Ax = recording.multiply(recording.widen(trace.solution[None]))
    return [Sized(Ax, size), Sized(recording.widen(trace.b[None]), size)]


def _start_size(trace: Trace) -> float:
    return float(length(trace.b) or trace.residual_norms[0])


def _tolerance_for_1(trace: Trace, rounding: float) -> float:
    """The accuracy that the run was asked for. Rounding excuses half the digits at most."""
    requested = trace._tolerance / (_start_size(trace) or 1) * (1 + 1e-6)
    excused = 0.0 if trace.exact else min(rounding, float(np.finfo(trace.b.dtype).eps) ** 0.5)
    return max(requested, excused)


def _defects(sides: list[Sized]) -> np.ndarray:
    size = np.max([side.size for side in sides], axis=0)
    worst = np.zeros(len(size))
    for left, right in combinations(sides, 2):
        gap = (left.value - right.value).reshape(len(size), -1)
        defect = np.nan_to_num(length(gap) / size, nan=np.inf, posinf=np.inf)
        # Sides that differ never get a defect of zero, however far down the digits they do.
        defect = np.maximum(defect, np.finfo(float).tiny)
        worst = np.maximum(worst, np.where((gap != 0).any(axis=1), defect, 0))
    return worst
