"""Say why a run strays from CG: a usual mistake, or else the equation that fails."""

import numpy as np

from cg_teach.exercises._feedback import show, subscript
from cg_teach.exercises._running import Stopped

from .imitation import recognise
from .mistakes import Mistake
from .runs import Run, with_residuals

STOP = "Begin each pass with `if np.linalg.norm(r) <= 1e-10 * np.linalg.norm(b): break`."

_COUNT = (
    "With `steps=1`, how many times should x be updated?",
    "Loop with `for i in range(steps):`, and return x after the loop.",
)


def diagnose(run: Run, space: Run | None = None) -> Mistake:
    """`space` is a run with four unknowns, on which mistakes that look alike come apart."""
    if space and (mistake := _wrong_vector(space) or _miscount(space)):
        return mistake
    unclear = _unclear_start(run)
    if not unclear and not Run(run.program, run.problem, run.differs, scale=1e8).differs:
        return _wrong_when_small(run)
    if space and space.strays and (mistake := _recognise(space, space.path, space.differs)):
        return mistake
    return unclear or _failed_equation(run)


def _wrong_when_small(run: Run) -> Mistake:
    found, expected = run.path[run.differs], run.expected(run.differs)
    if any(np.array_equal(found, expected.round(places)) for places in range(1, 16)):
        return Mistake(
            "Your function rounds x to a fixed number of decimals.",
            "What is left of x when b is tiny?",
            "Return x as it is, and round only what you print.",
        )
    return Mistake(
        "Your steps are right when b is large and wrong when it is small. "
        "The usual cause is a small constant added to a denominator.",
        "Scaling b and x₀ should scale every iterate. Is 1e-10 small beside rᵀr when r is 1e-6?",
        "Divide by `d @ A @ d` and `r @ {z}` as they are. A stopping test keeps them from being 0.",
    )


def stale_z(run: Run) -> Mistake | None:
    """An old z makes step 2 vanish, as a stop would. Only the old z then divides by zero."""
    if not run.program.preconditioned or run.differs != 2 or not run.reaches(2, run.path[1]):
        return None
    exact = Run(run.program, with_residuals(np.array([1, 1, -3]), np.array([1, 2, 1])), 3)
    if np.isfinite(exact.path).all():
        return None
    return Mistake(
        "Your second step has length zero, and your third divides by zero. That is what happens "
        "when a new r meets an old z, or an old r a new z, because r₁ᵀz₀ = r₀ᵀz₁ = 0.",
        "What must follow each change of r? Look at the order of your lines.",
        "Update r, then compute `z = M @ r`, and only then β and d.",
    )


def _recognise(run: Run, path: np.ndarray, step: int) -> Mistake | None:
    return recognise(run.system, path, step, preconditioned=run.program.preconditioned)


def _wrong_vector(run: Run) -> Mistake | None:
    for name, rows in [("residual r", run.right.r), ("direction d", run.right.d)]:
        if run.reaches(1, rows[1]):
            return Mistake(
                f"Your function returns the {name}, not the guess x.",
                "Which vector approaches the solution?",
                "End with `return x`.",
            )
    return None


def _with_no_steps(run: Run) -> np.ndarray:
    try:
        return run.after(0)
    except Stopped:  # nobody promised that it could take none
        return run.system.x0


def _miscount(run: Run) -> Mistake | None:
    """Each of these holds whatever else is wrong."""
    x = run.right.x
    if run.reaches(1, x[1]):
        return None
    if run.reaches(1, x[0]) and not run.reaches(2, x[0]):
        return Mistake("Your function takes one step too few.", *_COUNT)
    for k, how in [(2, "always takes two"), (3, "always takes three"), (4, "goes to the solution")]:
        if np.abs(run.path[1:3] - x[k]).max() < 1e-4:
            return Mistake(f"Your function ignores `steps`, and {how}.", *_COUNT)
    if run.reaches(1, run.path[2]) and not run.reaches(1, x[0]):
        symptom = "Your function returns the same x with one step as with two, and it is not x₁."
        return Mistake(symptom, "Does the loop use `steps`? Is `return` inside it?", _COUNT[1])
    first = _with_no_steps(run)
    shifted = np.vstack([x[0], first, run.path[1:]])
    moves = not run.same(first, x[0]) and not run.reaches(1, first)
    if run.reaches(1, x[2]) or (moves and (run.same(first, x[1]) or _recognise(run, shifted, 1))):
        return Mistake("Your function takes one step too many.", *_COUNT)
    return None


def _unclear_start(run: Run) -> Mistake | None:
    """If x has moved before step 1, nothing can be read off that step."""
    if run.differs > 1:
        return None
    first = _with_no_steps(run)
    if run.same(first, run.path[0]) or run.reaches(1, first) or not np.isfinite(first).all():
        return None
    seen = f"Allowed no steps at all, your function returns {show(first)}"
    if "x0" in run.program.signature:
        hint = "Does x start at x₀? Is it updated once for each step?"
        return Mistake(f"{seen}, and not x₀.", hint, f"Start from `x = x0`. {_COUNT[1]}")
    return Mistake(
        f"{seen}. It takes no x₀, so the checker can follow it only if it starts from zero.",
        "Add an argument `x0`, and start from it.",
        "Start from `x = x0`.",
    )


def _failed_equation(run: Run) -> Mistake:
    """Read α and β off the first wrong step. All before it is right, so r and d are known."""
    i = run.differs - 1
    move = run.path[i + 1] - run.path[i]
    if not np.abs(move).max() < 1e9:
        return Mistake(
            f"Step {i + 1} gives an x that is huge, or is not a number.",
            "Print both denominators, and d. If d has come out as zero, are d and r the same "
            "array, with no copy? Or is d built from the old residual?",
            "Start from `d = {z}.copy()`, and update r before β and d.",
        )
    if i >= run.right.steps:
        return Mistake("Your x moves after (1) is solved.", "What should happen once r = 0?", STOP)
    z, d = run.right.r @ run.system.M, run.right.d
    now, before, after = subscript(i), subscript(i - 1), subscript(i + 1)
    if (along := _coordinates(move, d[i])) is not None:
        return Mistake(
            f"Step {i + 1} has the right direction and the wrong length: your α{now} is not "
            f"that of (32), so (9) fails, and r{after} is not perpendicular to {{z}}{now}.",
            "Compare your α with (32), and your update of x with (12).",
            f"Here α{now} is {show(run.right.alpha[i])}, and yours is in effect {show(along[0])}.",
        )
    if i == 0:
        return Mistake(
            "Step 1 has the wrong direction: by (12) and (26) it should go along d₀ = {z}₀.",
            "Is x updated before d is? Is your first r equal to b − Ax₀? Is α one number?",
            f"Here d₀ = {{z}}₀ = {show(z[0])}.",
        )
    if (parts := _coordinates(move, z[i], d[i - 1])) is not None:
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
        f"of {{z}}{now} and d{before}.",
        "Is your r still b − Ax at this step? Does (14) use the latest {z} and the latest d?",
        f"Here {{z}}{now} is {show(z[i])} and d{now} is {show(d[i])}.",
    )


def _coordinates(vector: np.ndarray, *basis: np.ndarray) -> np.ndarray | None:
    columns = np.column_stack(basis)
    weights = np.linalg.lstsq(columns, vector)[0]
    in_span = np.linalg.norm(columns @ weights - vector) <= 1e-7 * np.linalg.norm(vector)
    return weights if in_span else None
