"""Check a student's own CG by what it does."""

import contextlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from cg_teach import problems
from cg_teach.solver import cg

from ._cg_mistakes import Mistake, recognise
from ._cg_runs import Run
from ._feedback import Feedback, right, show, wrong
from ._functions import check_function
from ._running import Stopped, changed_argument, mention_leftovers, quiet

_PLANE = problems.shewchuk()
# Mistakes that look alike in two dimensions, or from x₀ = 0, come apart on this one.
_SPACE = (*problems.four_by_four()[:2], [2, -1, 1, -1])
_LARGER = problems.random_spd(8, condition=30)
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")

_SMALL_CONSTANT = Mistake(
    "Your steps are right when b is large and wrong when it is small. "
    "The usual cause is a small constant added to a denominator.",
    "Scaling b and x₀ should scale every iterate. Is 1e-10 small beside rᵀr when r is 1e-6?",
    "Divide by `d @ A @ d` and `r @ r` as they are. A stopping test keeps them from being zero.",
)
_STOP = "Begin each pass with `if np.linalg.norm(r) <= 1e-10 * np.linalg.norm(b): break`."
_NO_STOPPING_TEST = Mistake(
    "Your steps are right, but a stopping test is missing. With A = I the first step solves the "
    "system, and your next one divides 0 by 0, which gives NaN.",
    "What becomes of (32) once r = 0?",
    _STOP,
)
_LATE_STOPPING_TEST = Mistake(
    "Your steps are right, but no stopping test catches a start that is already the solution, "
    "such as x₀ = 0 when b = 0. Your first step then divides 0 by 0, which gives NaN.",
    "Does your test come before the first α? Does it hold when r and b are both 0?",
    _STOP,
)
_ALREADY_SOLVED = [
    ((np.eye(2), [3, 4], [0, 0]), _NO_STOPPING_TEST),
    ((_PLANE.A, [0, 0], [0, 0]), _LATE_STOPPING_TEST),
    ((_PLANE.A, _PLANE.b, [2, -2]), _LATE_STOPPING_TEST),
]


def check_cg(my_cg: Any) -> Feedback:
    """Run a student's CG on several systems, compare the iterates, and name any mistake.

    ``my_cg(A, b, x0, steps)`` gets NumPy arrays of floats, and returns x after at most ``steps``
    steps. Any formulas that give CG's iterates pass, with any usual stopping test. The source
    is never read. An unfamiliar mistake is reported as the first step that differs and the
    equation that fails there.
    """
    try:
        with quiet():
            feedback = _examine(my_cg)
    except Stopped as stopped:
        feedback = stopped.feedback
    return mention_leftovers(feedback, my_cg)


def _examine(my_cg: Any) -> Feedback:
    plane, space = Run(my_cg, _PLANE, 2), Run(my_cg, _SPACE, 4)
    for run in (plane, space, Run(my_cg, _LARGER, 8)):
        if run.wrong_step:
            mistake = _name(my_cg, run, space) or _failed_equation(run)
            return _report(mistake, run, _picture(my_cg, plane) if run is plane else b"")
    if space.changed_arguments:
        return changed_argument(space.changed_arguments[0])
    for power in range(1, 10):  # an absolute tolerance hides the constant at the smallest scales
        if (small := Run(my_cg, _PLANE, 2, scale=10.0**-power)).wrong_step:
            return _report(_SMALL_CONSTANT, small)
    for system, mistake in _ALREADY_SOLVED:
        _require_stop(my_cg, system, mistake)
    return right("Your iterates are CG's on every system tried, and you never divide 0 by 0.")


def _require_stop(my_cg: Any, system: Sequence[Any], mistake: Mistake) -> None:
    try:
        run = Run(my_cg, system, 3)
    except Stopped as stopped:
        if isinstance(stopped.cause, ArithmeticError) or "NaN" in str(stopped.cause):
            raise Stopped(wrong(*mistake)) from None
        raise
    if not np.isfinite(run.path).all():
        raise Stopped(wrong(*mistake))
    if run.wrong_step:
        raise Stopped(_report(_failed_equation(run), run))


def _name(my_cg: Any, run: Run, space: Run) -> Mistake | None:
    if miscount := _miscount(space):
        return miscount
    for name, rows in [("residual r", space.right.r), ("direction d", space.right.d)]:
        if space.reaches(1, rows[1]):
            return Mistake(
                f"Your function returns the {name}, not the guess x.",
                "Which vector approaches the solution?",
                "End with `return x`.",
            )
    k = run.wrong_step
    moves_on = space.wrong_step and not space.reaches(-1, space.path[space.wrong_step - 1])
    if run.reaches(k, run.path[k - 1]) and not moves_on:
        return Mistake(
            f"Your function stands still at step {k}, while the residual is not yet small.",
            "Is `return` inside the loop? Does the stopping test fire too soon, or before x is "
            "updated? Is d zero, because it was built from the old r or is r with no copy?",
            "Update x before any `break`, stop only on a tiny residual, and return after the loop.",
        )
    system = run.A, run.b, run.path[0]
    if not Run(my_cg, system, k, scale=1e8).wrong_step:
        return _SMALL_CONSTANT
    if space.wrong_step:
        return recognise(space.A, space.b, space.path, space.wrong_step)
    return None


def _miscount(run: Run) -> Mistake | None:
    remedy = "Loop with `for i in range(steps):`, and return x after the loop."
    hint = "With `steps=1`, how many times should x be updated?"
    for taken, symptom in [
        ((0, 1), "takes one step too few"),
        ((2, 3), "takes one step too many"),
        ((2, 2), "ignores `steps`, and always takes two"),
        ((3, 3), "ignores `steps`, and always takes three"),
        ((4, 4), "ignores `steps`, and goes straight to the solution"),
    ]:
        gaps = run.path[1:3] - run.right.x[list(taken)]
        if np.abs(gaps).max() < 1e-4:
            return Mistake(f"Your function {symptom}.", hint, remedy)
    return None


def _failed_equation(run: Run) -> Mistake:
    """Read α and β off the first wrong step. All before it is right, so r and d are known."""
    i = run.wrong_step - 1
    move = run.path[i + 1] - run.path[i]
    if not np.abs(move).max() < 1e9:
        return Mistake(
            f"Step {i + 1} divides by zero, or nearly, so (32) or (35) has no value. Usually d has "
            "come out as zero, because d and r are the same array, with no copy, or because d "
            "is built from the old residual.",
            "Print d before and after the line that updates r, and print both denominators.",
            "Start from `d = r.copy()`, and update r before β and d.",
        )
    if i >= run.right.steps:
        return Mistake("Your x moves after (1) is solved.", "What should happen once r = 0?", _STOP)
    r, d = run.right.r, run.right.d
    now, before = _sub(i), _sub(i - 1)
    if (along := _coordinates(move, d[i])) is not None:
        return Mistake(
            f"Step {i + 1} has the right direction and the wrong length: your α{now} is not "
            f"that of (32), so (9) fails, and r{_sub(i + 1)} is not perpendicular to r{now}.",
            "Compare your α with (32), and your update of x with (12).",
            f"Here α{now} is {show(run.right.alpha[i])}, and yours is in effect {show(along[0])}.",
        )
    if i == 0:
        return Mistake(
            "Step 1 has the wrong direction: (26) fails at i = 0, where it says d₀ = r₀.",
            "Print your first r and d. Is each product `@`, and not `*`? Is α one number?",
            f"Here d₀ = r₀ = b − Ax₀ = {show(r[0])}.",
        )
    if (parts := _coordinates(move, r[i], d[i - 1])) is not None:
        return Mistake(
            f"Step {i + 1} has the wrong direction: (17) fails, as your d{now} is not conjugate "
            f"to d{before}.",
            "Three lines make a direction: r by (13), β by (35), and d by (14). Print each, "
            "and see that updating r leaves d alone.",
            f"Here β{now} is {show(run.right.beta[i])}, and yours is in effect "
            f"{show(parts[1] / parts[0])}. The direction should be {show(d[i])}.",
        )
    return Mistake(
        f"Step {i + 1} has the wrong direction: (14) fails, as your d{now} is not a combination "
        f"of r{now} and d{before}.",
        "Is your r still b − Ax at this step? Does (14) use the latest r and the latest d?",
        f"Here r{now} is {show(r[i])} and d{now} is {show(d[i])}.",
    )


def _coordinates(vector: np.ndarray, *basis: np.ndarray) -> np.ndarray | None:
    columns = np.column_stack(basis)
    weights = np.linalg.lstsq(columns, vector)[0]
    in_span = np.linalg.norm(columns @ weights - vector) <= 1e-7 * np.linalg.norm(vector)
    return weights if in_span else None


def _sub(i: int) -> str:
    return str(i).translate(_SUBSCRIPTS)


def _report(mistake: Mistake, run: Run, picture: bytes = b"") -> Feedback:
    k, n = run.wrong_step, len(run.b)
    system = f"A = {show(run.A)}, b = {show(run.b)} and x₀ = {show(run.path[0])}"
    evidence = (
        f"For {system if n <= 4 else f'a system with {n} unknowns'}, "
        f"the first difference is at step {k}:\n\n"
        f"- expected x{_sub(k)} = {show(run.expected(k), digits=7)}\n"
        f"- found x{_sub(k)} = {show(run.path[k], digits=7)}"
    )
    return wrong(f"{mistake.symptom}\n\n{evidence}", mistake.hint, mistake.remedy, picture)


def _picture(my_cg: Any, plane: Run) -> bytes:
    with contextlib.suppress(Stopped):  # a longer path shows more, if the function lasts
        plane = Run(my_cg, _PLANE, 6)
    return plane.picture()


def check_pcg(my_pcg: Any) -> Feedback:
    """Check ``my_pcg(A, b, x0, steps, M)``, in which the matrix M approximates A's inverse."""
    for A, b, x0 in ([np.array(part, dtype=float) for part in s] for s in (_PLANE, _SPACE)):
        M = np.diag(1 / np.diag(A))
        feedback = check_function(
            my_pcg,
            lambda A, b, x0, steps, M: cg(A, b, x0, M=M).x[steps],
            [(A, b, x0, k + 1, M) for k in range(len(b))],
            hint="With `z = M @ r`, each rᵀr becomes rᵀz, and d is built from z.",
        )
        if not feedback:
            break
    return feedback
