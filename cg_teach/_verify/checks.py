"""Check the paper's equations on a recorded run."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np

from cg_teach._display.base import Displayed
from cg_teach._run.advice import Advice
from cg_teach._run.arithmetic import length, ready_to_multiply, to_float, wide_length
from cg_teach.equations import EQUATIONS, Equation, equation
from cg_teach.recurrence import Number
from cg_teach.trace import Trace

from .evaluation import Recording, Sized, Steps
from .notation import parse
from .rounding import TOLERANCE, explained, measure

# The run computed α by (32) and β by (35), so on their own those two could never fail.
# Each must also agree with the formula that it was derived from.
_ALSO = {32: 11, 35: 18}
_NEED_THE_ERROR = {3, 4, 5}
_SURVIVE_PRECONDITIONING = {1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 17, 19, 20}
_Found = tuple[np.ndarray, np.ndarray]  # the defect and the tolerance at each step
_NOTHING = np.empty(0), np.empty(0)
_ENTRIES_AT_A_TIME = 2**16
_TINY = float(np.finfo(float).tiny)
_KEEP_ALL = Advice('use keep="all"', shell="leave out --keep scalars")
_NEED_X = {2, 3, 4, 5, 12}


@dataclass(frozen=True, eq=False, repr=False)
class Check(Displayed):
    """The verdict on one equation. It displays both sides at every step."""

    equation: Equation  #: what was checked
    defects: np.ndarray  #: per step, the gap between the sides over the size of their terms
    tolerance: float  #: the largest defect that rounding explains at the worst step; 0 if exact
    note: str  #: why there is no verdict, if there is none
    _tolerances: np.ndarray = field(kw_only=True)  # the same, at each step
    _recording: Recording = field(kw_only=True)

    @property
    def holds(self) -> bool | None:
        """Whether it holds at every step, as nearly as rounding allows; None if no verdict."""
        return None if self.note else not self.failed_steps

    @property
    def defect(self) -> float | None:
        """The largest defect, or None where the equation does not apply."""
        return float(self.defects.max()) if len(self.defects) else None

    @property
    def failed_steps(self) -> list[int]:
        """The steps i at which the defect is more than rounding explains."""
        return np.flatnonzero(self.defects > self._tolerances).tolist()

    @property
    def _eaten_steps(self) -> list[int]:
        """The steps that do not fail, although the sides differ in half their digits or more."""
        visible = self.defects > self._recording.epsilon ** TOLERANCE["eaten"]
        excused = (self.defects <= self._tolerances) & (self.equation.number != 1)
        return np.flatnonzero(visible & excused).tolist()

    @property
    def _worst_step(self) -> int:
        """Where the defect is largest; among the steps that fail, if any do."""
        failed = self.failed_steps
        return failed[self.defects[failed].argmax()] if failed else int(self.defects.argmax())

    def sides(self, i: int = 0) -> tuple[Number, ...]:
        """The value of each side at step i. (32) adds formula (11), and (35) adds formula (18)."""
        if not 0 <= i < len(self.defects):
            cause = self.note or f"It was checked for i from 0 to {len(self.defects) - 1}."
            raise IndexError(f"({self.equation.number}) has no value at i = {i}. {cause}")
        if self.equation.number == 1:
            return _sides_of_1(self._recording)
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
        found = _sweep([eq for eq in notes if not notes[eq] and eq.number != 1], recording)
        found[equation(1)] = _check_1(recording) if equation(1) in notes else _NOTHING
    return Report(
        {eq.number: _judge(eq, *found.get(eq, _NOTHING), notes[eq], recording) for eq in notes}
    )


def _judge(
    eq: Equation, defects: np.ndarray, tolerances: np.ndarray, note: str, recording: Recording
) -> Check:
    defects.flags.writeable = False
    result = Check(eq, defects, 0.0, note, _tolerances=tolerances, _recording=recording)
    if note:
        return result
    if len(result._eaten_steps) == len(defects):
        note = f"Rounding has eaten the digits at every step: the gap reaches {result.defect:.2g}."
    return replace(result, tolerance=float(tolerances[result._worst_step]), note=note)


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


def _sweep(equations: list[Equation], recording: Recording) -> dict[Equation, _Found]:
    """Works on a block of steps at a time, to keep memory flat."""
    if not equations:
        return {}
    trace = recording.trace
    parts: dict[Equation, list[np.ndarray]] = {eq: [] for eq in equations}
    measures = []
    block = max(1, _ENTRIES_AT_A_TIME // len(trace.b))
    for start in range(0, trace.steps, block):
        stop = min(start + block, trace.steps)
        steps, rescaled = (Steps(recording, start, stop, rescale) for rescale in (False, True))
        for eq in equations:
            source = rescaled if trace.exact and eq.number not in _NEED_X else steps
            parts[eq].append(_defects(_evaluate(eq, source)))
        if not trace.exact:
            measures.append(measure(steps))
    allowed = np.full(trace.steps + 1, recording.epsilon ** TOLERANCE["power"])
    if measures:
        allowed[:-1] = explained(recording, np.hstack(measures))
        allowed[-1] = allowed[-2]
    found = {}
    for eq in equations:
        if eq.number == 4:  # it also speaks of the last iterate
            last = Steps(recording, trace.steps, trace.steps + 1)
            parts[eq].append(_defects(_evaluate(eq, last)))
        defects = np.concatenate(parts[eq])
        bound = allowed[: len(defects)]
        # A bound of 1 leaves no digit, and then even a division by zero is rounding's doing.
        found[eq] = defects, np.where(bound < 1, bound, np.maximum(defects, 1))
    return found


def _formulas(eq: Equation) -> list[str]:
    return eq._sides + (equation(_ALSO[eq.number])._sides[1:] if eq.number in _ALSO else [])


def _evaluate(eq: Equation, steps: Steps) -> list[Sized]:
    return [steps[parse(side)] for side in _formulas(eq)]


def _sides_of_1(recording: Recording) -> tuple[np.ndarray, np.ndarray]:
    """Multiplied just as the stopping test does it, so that the two cannot disagree."""
    trace = recording.trace
    with np.errstate(all="ignore"):
        Ax = ready_to_multiply(trace.A) @ recording.widen(trace.solution)
    return np.asarray(Ax), recording.widen(trace.b)


def _check_1(recording: Recording) -> _Found:
    """Held to the accuracy that the run was asked for. Rounding excuses half the digits at most."""
    trace, epsilon = recording.trace, recording.epsilon
    Ax, b = _sides_of_1(recording)
    size = wide_length(b)
    if not size:
        size = wide_length(trace.r[0]) if trace.has_vectors else trace.residual_norms[0]
    gap = wide_length(Ax - b)
    defect = max(to_float(gap / size), _TINY) if gap and size else float(gap != 0)
    tolerance = to_float(trace._tolerance / (size or 1)) * (1 + 1e-6)
    if epsilon:
        in_Ax = 10 * epsilon * recording.norm * length(trace.solution) / (size or 1)
        floor, most = (epsilon ** TOLERANCE[name] for name in ("power", "eaten"))
        tolerance = max(tolerance, floor, min(in_Ax, most))
    return np.nan_to_num([defect], nan=np.inf, posinf=np.inf), np.array([tolerance])


def _defects(sides: list[Sized]) -> np.ndarray:
    size = np.max([side.size for side in sides], axis=0)
    worst = np.zeros(len(size))
    for left, right in combinations(sides, 2):
        gap = (left.value - right.value).reshape(len(size), -1)
        defect = np.nan_to_num(length(gap) / size, nan=np.inf, posinf=np.inf)
        # Sides that differ never get a defect of zero, however far down the digits they do.
        defect = np.maximum(defect, _TINY)
        worst = np.maximum(worst, np.where((gap != 0).any(axis=1), defect, 0))
    return worst
