"""The way back: the five lines of the algorithm give the two decisions, by induction on the step.

The hypothesis is (30). Each claim is a chain of equalities, and each link of a chain is verified
from the one premise that is written beside it.
"""

from dataclasses import dataclass, replace

from .algebra import left_over
from .premises import D0, SYMMETRY, Premise, cite

ALGORITHM = (32, 12, 13, 35, 14)


@dataclass(frozen=True)
class Claim:
    """One of the paper's equations, and the chain that leads to it."""

    goal: Premise
    start: str
    links: tuple[tuple[str, Premise], ...]  # what the chain equals next, and why


# fmt: off
BASE = Claim(cite(30), r"r_i^T A d_i", ((r"d_i^T A d_i", replace(D0, times="A d_i")),))
STEP = (
    Claim(cite(9), r"r_i^T r_{i+1}", (
        (r"r_i^T r_i - \alpha_i r_i^T A d_i", cite(13, times="r_i")),
        (r"r_i^T r_i - \alpha_i d_i^T A d_i", cite(30)),
        (r"0", cite(32)),
    )),
    Claim(cite(18), r"d_i^T A r_{i+1}", (
        (r"r_{i+1}^T A d_i", SYMMETRY),
        (r"\frac{r_{i+1}^T r_i - r_{i+1}^T r_{i+1}}{\alpha_i}", cite(13, times="r_{i+1}")),
        (r"-\frac{r_{i+1}^T r_{i+1}}{\alpha_i}", cite(9)),
        (r"-\frac{r_{i+1}^T r_{i+1}}{r_i^T r_i} d_i^T A d_i", cite(32)),
        (r"-\beta_{i+1} d_i^T A d_i", cite(35)),
    )),
    Claim(cite(17), r"d_i^T A d_{i+1}", (
        (r"d_i^T A r_{i+1} + \beta_{i+1} d_i^T A d_i", cite(14, times="d_i^T A")),
        (r"0", cite(18)),
    )),
    Claim(cite(30, shift=1), r"r_{i+1}^T A d_{i+1}", (
        (r"d_{i+1}^T A d_{i+1} - \beta_{i+1} d_i^T A d_{i+1}", cite(14, times="A d_{i+1}")),
        (r"d_{i+1}^T A d_{i+1}", cite(17)),
    )),
)
# fmt: on


def induction_breaks(without: str | int | None) -> tuple[int, ...]:
    """The equations whose claims do not follow from what is known by then, in order."""
    given = {SYMMETRY, *map(cite, ALGORITHM)}
    broken = [] if _follows(BASE, {*given, D0}, without) else [BASE.goal]
    known = {*given, BASE.goal}
    for claim in STEP:
        if not _follows(claim, known, without):
            broken.append(claim.goal)
        known.add(claim.goal)
    if cite(30, shift=1) not in known:  # the step must hand the hypothesis on
        broken.append(BASE.goal)
    return tuple(dict.fromkeys(int(goal.name) for goal in broken))


def _follows(claim: Claim, known: set[Premise], without: str | int | None) -> bool:
    left = claim.start
    for right, reason in claim.links:
        allowed = reason.name != without and replace(reason, times="") in known
        if left_over(f"{left} = {right}", (reason,) if allowed else ()):
            return False
        left = right
    return not left_over(claim.goal.latex, (Premise("chain", f"{claim.start} = {left}"),))
