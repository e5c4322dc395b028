"""What each setting of the derivation map's switches does to the equations and the iterates."""

from collections.abc import Collection
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from cg_teach._verify.checks import Check, check
from cg_teach._verify.proofs import prove
from cg_teach.problems import four_by_four
from cg_teach.solver import what_if
from cg_teach.trace import Trace


class Switch(NamedTuple):
    label: str
    change: str  # what it does to the run, in words
    withheld: str | int  # the assumption that it takes away from the proofs


# In the order of the bits of a setting.
SWITCHES = {
    "alpha": Switch("Wrong $α$", "every α multiplied by 3/2", 9),
    "beta": Switch("Wrong $β$", "every β halved", 17),
    "d0": Switch("$d_0 ≠ r_0$", "d₀ = (1, 0, 0, 0)", "d0"),
    "symmetry": Switch("$A$ not symmetric", "A₁₂ = 2 but A₂₁ = 1", "symmetry"),
}
_CHECKED_STEPS = 3  # one short of the solution, where some equations would read 0 = 0
_PLOTTED_STEPS = 8


def setting(broken: Collection[str]) -> int:
    """The number of a setting, with one bit for each switch."""
    return sum(2**bit for bit, switch in enumerate(SWITCHES) if switch in broken)


@cache
def outcomes() -> list[dict[str, Any]]:
    """One outcome for each setting, in the order of their numbers."""
    return [
        _outcome([switch for switch in SWITCHES if number & setting([switch])])
        for number in range(2 ** len(SWITCHES))
    ]


def _run(broken: list[str], steps: int, exact: bool) -> Trace:
    A, b, x0 = four_by_four()
    A = np.array(A)
    if "symmetry" in broken:
        A[0, 1] = 2
    return what_if(
        A,
        b,
        x0,
        alpha_scale=1.5 if "alpha" in broken else 1,
        beta_scale=0.5 if "beta" in broken else 1,
        d0=[1, 0, 0, 0] if "d0" in broken else None,
        maxiter=steps,
        exact=exact,
    )


def _outcome(broken: list[str]) -> dict[str, Any]:
    report = check(_run(broken, _CHECKED_STEPS, exact=True), *range(2, 36))
    trace = _run(broken, _PLOTTED_STEPS, exact=False)
    n = len(trace.b)
    solution = np.linalg.solve(trace.A, trace.b)
    errors = np.linalg.norm(trace.x - solution, axis=1)
    if trace.converged:
        errors[-1] = 0  # what is left is rounding
    # (1) speaks of the solution and not of a step, so it gets no verdict.
    aside = {"state": "aside", "sides": [_floats([trace.A @ trace.x[n], trace.b])]}
    return {
        "verdicts": [aside, *(_verdict(found, broken) for found in report.values())],
        "errors": errors.tolist(),
        "iterate": trace.x[n].tolist(),
        "solution": solution.tolist(),
    }


def _verdict(found: Check, broken: list[str]) -> dict[str, Any]:
    breaks = sorted({k for switch in broken for k in _breaks(found.equation.number, switch)})
    return {
        "state": "fails" if not found.holds else "lost" if breaks else "holds",
        "breaks": breaks,
        "failed": found.failed_steps,
        "sides": [_floats(found.sides(i)) for i in range(_CHECKED_STEPS)],
    }


@cache
def _breaks(number: int, switch: str) -> tuple[int, ...]:
    return prove(number, without=SWITCHES[switch].withheld).breaks_at


def _floats(sides: Any) -> list[Any]:
    return np.array(sides, dtype=float).tolist()
