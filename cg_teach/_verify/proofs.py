"""Follow a route to an equation, and verify every step on the way."""

from collections.abc import Callable
from dataclasses import dataclass

from cg_teach._display.base import Displayed
from cg_teach.equations import Equation, equation

from .algebra import left_over
from .induction import induction_breaks
from .premises import Premise, cases, detour_premises, papers_premises

Assumption = str | int | None
Route = Callable[[int], tuple[Premise, ...]]

_ASSUMPTIONS = (None, "symmetry", "d0", 9, 17)


@dataclass(frozen=True, repr=False)
class Proof(Displayed):
    """The outcome of :func:`prove`. It displays as a short argument."""

    equation: Equation  #: what was to be proved
    without: str | int | None  #: the assumption that was withheld, if any
    breaks_at: tuple[int, ...]  #: the steps on the route that do not follow, in order
    given: str = "decisions"  #: where the route starts: "decisions" or "algorithm"

    @property
    def holds(self) -> bool:
        """Whether the route goes through. An equation with no route may still be true."""
        return not self.breaks_at

    @property
    def _has_detour(self) -> bool:
        return not breaks(self.equation.number, self.without, detour_premises)

    _shown_by = "argument.show_proof"


def prove(number: int, without: str | int | None = None, *, given: str = "decisions") -> Proof:
    """Verify with SymPy, for every n, each step of the paper's route to an equation.

    A step may use only the equations that it cites. A definition or a decision needs no proof.

    :param number: the equation, from 1 to 35.
    :param without: an assumption to withhold: ``"symmetry"`` (Aᵀ = A), ``"d0"`` (d₀ = r₀),
        ``9`` or ``17``.
    :param given: ``"algorithm"`` asks for the way back: the induction by which the five lines of
        the algorithm give the decisions, (9) and (17).
    """
    if without not in _ASSUMPTIONS:
        raise ValueError(f'without must be "symmetry", "d0", 9 or 17, but it is {without!r}.')
    goal = equation(number)
    if given == "decisions":
        return Proof(goal, without, breaks(goal.number, without, papers_premises))
    if given != "algorithm":
        raise ValueError(f'given must be "decisions" or "algorithm", but it is {given!r}.')
    if goal.number not in (9, 17):
        raise ValueError(
            f'given="algorithm" proves (9) and (17). For ({goal.number}), leave it out.'
        )
    if without in (9, 17):
        raise ValueError(
            f'given="algorithm" does not assume ({without}): it proves it. '
            'Withhold "symmetry" or "d0".'
        )
    return Proof(goal, without, induction_breaks(without), given)


def breaks(number: int, without: Assumption, route: Route) -> tuple[int, ...]:
    if number == without:
        return (number,)
    steps = [k for k in ancestry(number, route) if equation(k).kind == "step"]
    return tuple(k for k in steps if gap(k, without, route))


def ancestry(number: int, route: Route) -> list[int]:
    """An equation and all that it rests on, in the paper's order."""
    found = {number}
    for k in range(number, 0, -1):
        if k in found:
            found |= {premise.name for premise in route(k) if isinstance(premise.name, int)}
    return sorted(found)


def gap(number: int, without: Assumption, route: Route) -> tuple[str, str] | None:
    """The case in which one step fails and what is left over there, or None if it follows."""
    for case, premises in cases(route(number)).items():
        allowed = tuple(premise for premise in premises if premise.name != without)
        if remainder := left_over(equation(number).latex, allowed):
            return case, remainder
    return None
