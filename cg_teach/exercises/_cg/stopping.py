"""Probe a student's stopping test: is it fooled, is it loose, does it come in time?"""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import numpy as np

from cg_teach.exercises._errors import said
from cg_teach.exercises._feedback import quote, show, wrong
from cg_teach.exercises._patience import OutOfPatience
from cg_teach.exercises._running import Stopped

from .diagnosis import STOP, diagnose
from .mistakes import Mistake
from .program import Program
from .runs import PLANE, Run, with_residuals

# Perpendicular pairs r₀, r₁. Each r₁ is far from small, and some bad test takes it for small.
_BAIT = [
    sign * np.array(pair, dtype=float)
    for pair in [
        [(1, 1, -3), (-1, -2, -1)],
        [(-1, 1, 2), (0, 2, -1)],
        [(1, 2, -1), (2, -1, 0)],
        [(1, -2, -1), (1, 2, -3)],
        [(-1, 2, -1), (0, -1, -2)],
        [(1, 2, 1), (3, 1, -5)],
    ]
    for sign in (1, -1)
]
_BAD_TESTS: list[tuple[Callable[[np.ndarray], Any], str]] = [
    (lambda r: r.max() <= 0, "forgets that entries can be negative, as `np.all(r < tol)` and "
     "`r.max() < tol` do"),
    (lambda r: r.min() <= 0, "is content with one negative entry, as `np.any(r < tol)` and "
     "`r.min() < tol` are"),
    (lambda r: not r.all(), "is content with one small entry, as `abs(r).min() < tol` and "
     "`np.any(abs(r) < tol)` are"),
    (lambda r: r.sum() == 0, "looks at the sum of the entries, as `abs(r.sum()) < tol` does, and "
     "they can cancel"),
    (lambda r: r.sum() <= 0, "looks at the sum of the entries, as `r.sum() < tol` does, and "
     "that can be negative"),
    (lambda r: r.max() == 0, "takes the largest entry before the absolute value, as "
     "`abs(r.max()) < tol` does"),
    (lambda r: r[0] == 0, "looks at the first entry alone"),
    (lambda r: r[0] <= 0, "looks at the first entry alone"),
    (lambda r: r[-1] == 0, "looks at the last entry alone"),
    (lambda r: r[-1] <= 0, "looks at the last entry alone"),
]  # fmt: skip
_LOOSE = 0.3, 0.09, 0.03, 0.009, 0.003  # ‖r‖ when ‖b‖ = 1; stopping at the first is an error
_SMALL = 1e-2  # a relative residual at which any program may stop
# Scaling b down by these powers of ten shows a small constant, or an absolute tolerance.
_POWERS, _TINY = range(1, 10), 20


def examine_stopping(program: Program, runs: Sequence[Run]) -> list[str]:
    """Raise Stopped for a test that is wrong, and give remarks on one that is weak."""
    _require_not_fooled(program, runs[0])
    loosest = _loosest_stop(program)
    for run in runs:
        size = np.max([1, np.linalg.norm(run.system.b), run.right.residual_norms[0]])
        if run.stops and np.linalg.norm(run.residual) > max(_SMALL, 10 * loosest) * size:
            raise Stopped(run.report(_stands_still(run)))
    units = _units(program)
    remarks = [units, _solved_already(program, is_known_to_stop=bool(units or loosest))]
    if loosest:
        remarks.append(
            f"Your tolerance is loose: with ‖b‖ = 1 it stops at ‖r‖ = {loosest:g}, so x may have "
            "only a digit or two right. If you test `r @ r`, remember that it is ‖r‖ squared."
        )
    return [remark for remark in remarks if remark]


def _two_steps(program: Program, residuals: np.ndarray, scale: float = 1) -> Run:
    run = Run(program, with_residuals(*residuals), 2, scale)
    if run.strays:
        raise Stopped(run.report(diagnose(run)))
    return run


def _require_not_fooled(program: Program, plane: Run) -> None:
    # The residuals are huge, so that no tolerance on their length can be the reason for a stop.
    stops = [_two_steps(program, pair, scale=2.0**20).differs for pair in _BAIT]
    if not any(stops):
        return

    def predicted(test: Callable[[np.ndarray], Any], sign: int, first: int) -> list[int]:
        return [next((i + 1 for i in range(first, 2) if test(sign * r[i])), 0) for r in _BAIT]

    # The residual may be Ax − b, and the test may come before or after the step.
    guesses = product(_BAD_TESTS, (1, -1), (0, 1))
    fault = next((words for (test, words), *how in guesses if predicted(test, *how) == stops), "")
    pair = next(pair for pair, stop in zip(_BAIT, stops, strict=True) if stop)
    run = _two_steps(program, pair)
    run = run if run.stops else _two_steps(program, pair, scale=2.0**20)
    if all(stops) and not fault:
        run = plane if plane.stops else run
        raise Stopped(run.report(_stands_still(run)))
    seen = f"stops at r = {show(run.residual)}, which is far from small."
    symptom = f"Your stopping test {fault}. It {seen}" if fault else f"Your function {seen}"
    hint = "Which one number is small only when every entry of r is close to zero?"
    raise Stopped(run.report(Mistake(symptom, hint, STOP)))


def _stands_still(run: Run) -> Mistake:
    return Mistake(
        f"Your function stands still at step {run.differs}, while the residual is not yet small.",
        "Is `return` inside the loop? Does the loop end or the stopping test fire too soon, or "
        "before x is updated? Is d zero, because it was built from the old r or is r with no copy?"
        + " Is z computed afresh from the new r?"
        * run.program.preconditioned,
        "Update x before any `break`, stop only on a tiny residual, and return after the loop.",
    )


def _loosest_stop(program: Program) -> float:
    for size in _LOOSE:
        run = _two_steps(program, np.array([[0.6, 0.8], [1.6 * size, -1.2 * size]]))
        if run.stops and size == _LOOSE[0]:
            symptom = (
                f"Your function stands still at step {run.differs}, where ‖r‖ is still "
                f"{np.linalg.norm(run.residual):.2g} and ‖b‖ is 1: its tolerance is far too loose."
            )
            hint = "How small should r be, beside b, before x counts as the solution?"
            raise Stopped(run.report(Mistake(symptom, hint, STOP)))
        if run.stops:
            return size
    return 0


def _units(program: Program) -> str:
    for power in [*_POWERS, _TINY]:
        run = Run(program, PLANE, 2, scale=10.0**-power)
        if run.stops:
            return (
                "Your tolerance is absolute, so it depends on the units of b: with b scaled by "
                f"1e-{power}, your function stops far from the solution. Compare ‖r‖ with a "
                "small multiple of ‖b‖."
            )
        if run.strays and power != _TINY:
            raise Stopped(run.report(diagnose(run)))
    return ""


def _solved_already(program: Program, *, is_known_to_stop: bool) -> str:
    if trouble := _trouble(program, (np.eye(2), [3, 4], [0, 0]), forgiving=False):
        if program.is_endless:
            return "Your generator leaves it to its caller to stop. Once r = 0, (32) is 0/0."
        if is_known_to_stop:
            return (
                "Your stopping test comes a step late. With A = I the first step solves the "
                f"system, and your function goes on, and {trouble}. Test the newest residual."
            )
        what = (
            "Your steps are right, but a stopping test is missing, or comes too late. With A = I "
            f"the first step solves the system, and your function goes on, and {trouble}."
        )
        raise Stopped(wrong(what, "What becomes of (32) once r = 0?", STOP))
    starts = {"x₀ = 0 when b = 0": ([0, 0], [0, 0]), "an exact x₀": (PLANE.b, [2, -2])}
    for start, (b, x0) in starts.items():
        if trouble := _trouble(program, (PLANE.A, b, x0), forgiving=True):
            return (
                f"From a start that is already the solution, such as {start}, your function "
                f"{trouble}. Test the residual before the first α too, in a way that holds when r "
                "and b are both 0."
            )
    return ""


def _trouble(program: Program, problem: Sequence[Any], *, forgiving: bool) -> str:
    """What goes wrong once the residual is exactly zero, if anything does."""
    try:
        run = Run(program, problem, 3)
    except Stopped as stopped:
        is_endless = isinstance(stopped.cause, OutOfPatience)
        if is_endless or not (forgiving or isinstance(stopped.cause, ArithmeticError)):
            raise
        return f"ends in {quote(said(stopped.cause))}" if stopped.cause else "returns no x"
    if not np.isfinite(run.path).all():
        return "divides 0 by 0, which gives NaN"
    return "moves away from the solution" if run.differs else ""
