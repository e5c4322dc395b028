"""Write a proof out as an argument that a student can read."""

from cg_teach._verify.algebra import divisors, left_over
from cg_teach._verify.induction import BASE, STEP, Claim
from cg_teach._verify.premises import Premise, cases, papers_premises
from cg_teach._verify.proofs import Proof, gap
from cg_teach.equations import Equation, equation

from .formats import plain, prose

_NAMES: dict[int | str, str] = {
    "symmetry": "symmetry",
    "error": "the definition of the error",
    "residual": "the definition of the residual",
    "alpha": "the name for this step's α",
    "d0": "the first direction",
    "beta0": "the convention for the first β",
}
_WITHHELD: dict[int | str | None, str] = {
    None: "",
    "symmetry": " without symmetry",
    "d0": " without $d_0 = r_0$",
    9: " without (9)",
    17: " without (17)",
}
_SHIFTS = {-1: ", one step earlier", 0: "", 1: ", one step later"}
_WHY_NOT_ZERO = {
    r"\alpha_i": "Otherwise (10) would give $r_i = 0$, and the system would be solved already.",
    "r_i^T r_i": "The method stops once the residual is zero.",
    "r_i^T A d_i": "Otherwise no α satisfies (10) while $r_i$ is not zero, as can happen "
    "when A is not positive definite.",
    "d_i^T A d_i": "This is so when A is positive definite and $d_i$ is not zero.",
}
_GRANTED = {
    "definition": "is a definition: it is laid down, not proved.",
    "decision": "is a decision: it is chosen, not proved.",
}
_HEADINGS = {
    9: "**The residuals.** Suppose that (30) holds at step $i$. Then (9) follows:",
    18: "**The two formulas for β.** So the algorithm's β is the β of (18):",
    17: "**The directions.** That gives (17):",
    30: "**The next step.** And (30) holds at step $i + 1$, which completes the induction:",
}
_UNICODE = {r"\neq": "≠", r"\geq": "≥", "^{-1}": "⁻¹", "A^T": "Aᵀ", "**": "", "$": ""}


def show_proof(proof: Proof, typeset: bool) -> str:
    if proof.given == "algorithm":
        parts = _induction(typeset) if proof.holds else _broken_induction(proof)
    else:
        parts = _argument(proof) if proof.holds else _breakdown(proof)
    text = "\n\n".join(parts)
    if typeset:
        return text
    for markup, symbol in _UNICODE.items():
        text = text.replace(markup, symbol)
    return plain(text).replace("^T", "ᵀ")


def _argument(proof: Proof) -> list[str]:
    eq = proof.equation
    if eq.kind != "step":
        return [f"**({eq.number}) {_GRANTED[eq.kind]}**", f"$${eq.latex}$$", prose(eq.reason)]
    premises = papers_premises(eq.number)
    parts = [f"**({eq.number}) is proved for every n{_WITHHELD[proof.without]}.**"]
    for case, given in cases(premises).items():
        parts.append(f"For ${case}$, start from:" if case else "Start from:")
        parts.append("\n".join(f"- {_in_case(_given(premise), case)}" for premise in given))
    parts += [f"{prose(eq.reason)} This gives", f"$${eq.latex}$$"]
    if conditions := _conditions(eq, premises):
        parts += ["Side conditions:", "\n".join(f"- {condition}" for condition in conditions)]
    return [*parts, "SymPy has verified this step and every step that it rests on."]


def _given(premise: Premise) -> str:
    name = _NAMES.get(premise.name, f"({premise.name})") + _SHIFTS[premise.shift]
    if not premise.times:
        return f"{name}: ${premise.latex}$"
    factor = "A" if premise.times == "A" else f"{premise.times}^T"
    sides = [f"({side})" if " " in side else side for side in premise.latex.split(" = ")]
    return f"{name}, multiplied by ${factor}$: ${' = '.join(f'{factor} {side}' for side in sides)}$"


def _in_case(text: str, case: str) -> str:
    return text.replace("_i", "_0").replace("_{i-1}", "_{-1}") if case == "i = 0" else text


def _conditions(eq: Equation, premises: tuple[Premise, ...]) -> list[str]:
    cited = [premise.latex for premise in premises if isinstance(premise.name, int)]
    below = dict.fromkeys(divisor for latex in [eq.latex, *cited] for divisor in divisors(latex))
    conditions = [rf"${divisor} \neq 0$. {_WHY_NOT_ZERO[divisor]}" for divisor in below]
    conditions += [
        f"({premise.name}) holds at every step, so its index may be shifted"
        + (r", but only for $i \geq 1$." if premise.shift < 0 else ".")
        for premise in premises
        if premise.shift and isinstance(premise.name, int)
    ]
    if any("d_{i-1}" in latex for latex in [eq.latex, *cited]):
        conditions.append(r"At $i = 0$ there is no $d_{-1}$, and $\beta_0 = 0$ removes its term.")
    return conditions


def _breakdown(proof: Proof) -> list[str]:
    eq, without = proof.equation, _WITHHELD[proof.without]
    if eq.number == proof.without:
        return [f"**({eq.number}) is the decision that is withheld.**", f"$${eq.latex}$$"]
    verdict = "The route is lost, which does not by itself make the equation false."
    if proof._has_detour:
        verdict = (
            f"The route is lost, but ({eq.number}) stays true. SymPy has verified another route: "
            "(30) follows straight from (26) and (17), with no need of symmetry."
        )
    return [
        f"**The paper's route to ({eq.number}) breaks at ({proof.breaks_at[0]}){without}.**",
        f"$${eq.latex}$$",
        "\n".join(f"- {_break(number, proof)}" for number in proof.breaks_at),
        verdict,
    ]


def _break(number: int, proof: Proof) -> str:
    found = gap(number, proof.without, papers_premises)
    assert found is not None
    case, remainder = found
    where = f" at ${case}$" if case == "i = 0" else ""
    latex = equation(number).latex
    text = f"({number}), ${latex}$, does not follow{where} from what is left of its premises."
    if remainder == left_over(latex, ()):  # it would only repeat the equation
        return text
    return f"{text} Granting those, it still needs ${_in_case(remainder, case)} = 0$."


def _induction(typeset: bool) -> list[str]:
    parts = [
        "**The algorithm gives (9) and (17) at every step, for every n.**",
        "Given are its five lines, (32), (12), (13), (35) and (14), with $d_0 = r_0$ and "
        f"$A^T = A$. The induction carries (30), ${BASE.goal.latex}$, from step to step.",
        "**The start.** (30) holds at step 0, because $d_0 = r_0$.",
    ]
    for claim in STEP:
        parts += [_HEADINGS[int(claim.goal.name)], _chain(claim, typeset)]
    return [
        *parts,
        r"This holds while the algorithm can divide: $r_i^T r_i \neq 0$ and $d_i^T A d_i \neq 0$, "
        r"so that $\alpha_i \neq 0$. "
        "Line (12) plays no part: its job is to keep $r_i$ the residual of $x_i$.",
        "SymPy has verified each equality from the reason beside it.",
    ]


def _broken_induction(proof: Proof) -> list[str]:
    number = proof.breaks_at[0]
    without = _WITHHELD[proof.without]
    parts = [f"**The way back to ({proof.equation.number}) breaks at ({number}){without}.**"]
    if proof.without == "d0":
        parts.append(
            f"The induction has no start: nothing gives ${_in_case(BASE.goal.latex, 'i = 0')}$, "
            "which is (30) at step 0."
        )
    elif proof.without == "symmetry":
        claim = next(claim for claim in STEP if claim.goal.name == number)
        parts += [
            "(9) still holds at step 0. But to show that the algorithm's β is the β of (18), "
            f"the induction needs ${claim.start} = {claim.links[0][0]}$. Without (18) it reaches "
            "neither (17) nor the next step."
        ]
    return [*parts, "The route is lost, which does not by itself make the equation false."]


def _chain(claim: Claim, typeset: bool) -> str:
    """A link to a line, with its reason beside it."""
    links = [(right, _NAMES.get(why.name, f"({why.name})")) for right, why in claim.links]
    if typeset:
        lines = r" \\ ".join(rf"&= {right} && \text{{by {why}}}" for right, why in links)
        return rf"$$\begin{{aligned}} {claim.start} {lines} \end{{aligned}}$$"
    return "\n".join([claim.start, *(f"  = {right}   by {why}" for right, why in links)])
