"""What each step may use: the equations that it cites, and the few facts that have no number."""

import re
from dataclasses import dataclass, replace

from cg_teach.equations import equation


@dataclass(frozen=True)
class Premise:
    """An equation, made ready for one step."""

    name: int | str  # the paper's number, if it has one
    latex: str
    times: str = ""  # "A" or "d_i^T A" multiplies both sides; a vector takes an inner product
    shift: int = 0  # how far the index has been moved
    only_at_start: bool = False


SYMMETRY = Premise("symmetry", "A^T = A")
_ERROR = Premise("error", "e_i = x_i - x")
_RESIDUAL = Premise("residual", "r_i = b - A x_i")
_INDEXED = Premise("alpha", r"\alpha = \alpha_i")
D0 = Premise("d0", "d_i = r_i", only_at_start=True)
_BETA0 = Premise("beta0", r"\beta_i = 0", only_at_start=True)

_INDICES = {-1: "_{i-1}", 0: "_i", 1: "_{i+1}"}


def _shifted(premise: Premise, by: int) -> Premise:
    latex = re.sub(r"_i|_\{i([+-]1)\}", lambda m: _INDICES[int(m[1] or 0) + by], premise.latex)
    return replace(premise, latex=latex, shift=by)


# What a step does to both sides of the equation that it cites.
_TIMES = {5: "A", 8: "r_i", 15: "A", 16: "d_i", 19: "r_{i+1}", 27: "A", 28: "d_i"}
# Where a step needs a cited equation at other indices than i: (step, source) -> shifts.
_SHIFTS = {(6, 4): (0, 1), (26, 14): (-1,), (29, 17): (-1,)}
_UNNUMBERED = {
    3: (_ERROR, _shifted(_ERROR, 1)),
    4: (_RESIDUAL, replace(_ERROR, times="A")),
    11: (_INDEXED,),
    12: (_INDEXED,),
    13: (_INDEXED,),
    20: (SYMMETRY,),
    26: (D0, _BETA0),
    29: (SYMMETRY, _BETA0),
    30: (SYMMETRY,),
}


def cite(number: int, times: str = "", shift: int = 0) -> Premise:
    return _shifted(Premise(number, equation(number).latex, times), shift)


def papers_premises(number: int) -> tuple[Premise, ...]:
    cited = [
        cite(source, _TIMES.get(number, ""), shift)
        for source in equation(number).sources
        for shift in _SHIFTS.get((number, source), (0,))
    ]
    return (*cited, *_UNNUMBERED.get(number, ()))


def detour_premises(number: int) -> tuple[Premise, ...]:
    """The same route, but for a way to (30) that has no need of symmetry."""
    if number == 30:
        return cite(26, times="A d_i"), cite(17, shift=-1), _BETA0
    return papers_premises(number)


def cases(premises: tuple[Premise, ...]) -> dict[str, tuple[Premise, ...]]:
    """The premises by case. There is no step before the first, so looking back makes two."""
    later = tuple(premise for premise in premises if not premise.only_at_start)
    first = tuple(premise for premise in premises if premise.shift >= 0)
    return {"": premises} if first == later else {r"i \geq 1": later, "i = 0": first}
