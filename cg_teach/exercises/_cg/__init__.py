"""Check a student's own CG by what it does."""

import contextlib
import dataclasses
from collections.abc import Sequence
from typing import Any

import numpy as np

from cg_teach import problems
from cg_teach.exercises._feedback import Feedback, right
from cg_teach.exercises._patience import OutOfPatience
from cg_teach.exercises._running import Stopped, changed_argument, mention_leftovers, quiet

from .diagnosis import diagnose, stale_z
from .program import Program
from .runs import PLANE, Run, pose
from .stopping import examine_stopping

# Mistakes that look alike in two dimensions, or from x₀ = 0, come apart on this one.
_SPACE = (*problems.four_by_four()[:2], [2, -1, 1, -1])
_LARGER = problems.random_spd(8, condition=30)


def check_cg(my_cg: Any) -> Feedback:
    """Run a student's CG on several systems, compare the iterates, and name any mistake.

    ``my_cg(A, b, x0, steps)`` gets NumPy arrays of floats, and returns x after at most ``steps``
    steps. Other usual names and orders of the arguments are understood, and x may come back
    among other things. Any formulas that give CG's iterates pass, with a remark on a weak spot
    such as an absolute tolerance. The source is never read. An unfamiliar mistake is reported
    as the first step that differs and the equation that fails there.
    """
    return _check(my_cg, preconditioned=False)


def check_pcg(my_pcg: Any) -> Feedback:
    """The same for ``my_pcg(A, b, x0, steps, M)``. The matrix M approximates A's inverse."""
    return _check(my_pcg, preconditioned=True)


def _check(function: Any, *, preconditioned: bool) -> Feedback:
    program = None
    try:
        with quiet():
            program = Program(function, preconditioned=preconditioned)
            _settle(program)
            return _examine(program)
    except Stopped as stopped:
        feedback, is_slow = stopped.feedback, isinstance(stopped.cause, OutOfPatience)
    if not feedback.attempted:
        return feedback
    if not is_slow and not (program and (program.is_as_set or program.is_endless)):
        # Names can mislead, so the order of the exercise gets its chance too.
        in_order = Program(lambda *given: function(*given), preconditioned=preconditioned)
        with contextlib.suppress(Stopped), quiet():
            if _settle(in_order):
                return _examine(in_order)
    if program and (reading := program.reading()):
        feedback = dataclasses.replace(feedback, message=f"{feedback.message}\n\n{reading}")
    return mention_leftovers(feedback, function)


def _for(program: Program, problem: Sequence[Any]) -> Sequence[Any]:
    return (*problem, _rough_inverse(problem[0])) if program.preconditioned else problem


def _settle(program: Program) -> bool:
    system, trace = pose(program, _for(program, _SPACE))
    return program.settle(system, trace.x)


def _examine(program: Program) -> Feedback:
    plane, space = Run(program, _for(program, PLANE), 2), Run(program, _for(program, _SPACE), 4)
    _require_cg_steps(plane, space)
    _require_cg_steps(space, space)
    larger = Run(program, _for(program, _LARGER), 8)
    _require_cg_steps(larger, space)
    remarks = examine_stopping(program, [plane, space, larger]) + _habits(program)
    if program.changed_arguments:
        raise Stopped(changed_argument(program.changed_arguments[0]))

    method = "preconditioned CG" if program.preconditioned else "CG"
    verdict = f"Your iterates are {method}'s on every system tried"
    if not remarks:
        return right(f"{verdict}, and you never divide 0 by 0.")
    return right(f"{verdict}. Worth knowing:\n\n" + "\n".join(f"- {text}" for text in remarks))


def _rough_inverse(A: np.ndarray) -> np.ndarray:
    """Symmetric, positive definite and full, so that no wrong use of it passes for right."""
    upper = np.triu(np.linalg.inv((A + np.diag(np.diag(A))) / 2).round(2))
    return upper + np.triu(upper, 1).T


def _require_cg_steps(run: Run, space: Run) -> None:
    if mistake := stale_z(run):
        raise Stopped(run.report(mistake))
    if not (run.strays or (run.stops and space.strays)):
        return
    mistake = diagnose(run if run.strays else space, space)
    if len(run.path) == 3:
        with contextlib.suppress(Stopped):  # a longer path shows more, if the function lasts
            longer = Run(run.program, run.problem, 6)
            run = longer if longer.differs == run.differs else run
    raise Stopped(run.report(mistake))


def _habits(program: Program) -> list[str]:
    habits = {
        "Your function takes no x₀, so it was tried from zero only.": "x0" not in program.signature,
        "Your function calls A, so it was given a function in place of the matrix.": (
            program.form == "A as a function"
        ),
        "Your function raises an error when its steps run out, so x was read from its variables. "
        "A caller would lose that x, which is often good enough.": program.gives_up_at,
    }
    return [remark for remark, applies in habits.items() if applies]
