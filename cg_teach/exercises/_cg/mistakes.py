"""The usual mistakes in a first CG, in words. "{z}" is z = Mr with a preconditioner, or else r."""

from typing import NamedTuple


class Mistake(NamedTuple):
    symptom: str
    hint: str
    remedy: str

    def worded(self, preconditioned: bool) -> list[str]:
        return [text.replace("{z}", "z" if preconditioned else "r") for text in self]


_ALPHA = "By (32), `alpha = (r @ {z}) / (d @ A @ d)`."
_BETA = "By (35), `beta = (r_next @ {z}_next) / (r @ {z})`: the new residual over the old one."
_DIRECTION = "By (14), `d = {z}_next + beta * d`, once the residual has been updated."
_START = "Start from `x = x0.copy()` and `r = b - A @ x`."
_LEFT_TO_RIGHT = "Python works from left to right, so `a / u @ v` means `(a / u) @ v`."

# Where two fit equally well, the earlier is named.
MISTAKES = {
    "r0 = b": Mistake(
        "Your first residual is b, which ignores x₀. That is right only when x₀ = 0.",
        "The residual is what is left of b after a guess. What is the first guess?",
        _START,
    ),
    "x0 = 0": Mistake(
        "Your function starts from zero, and ignores x₀.",
        "Which argument holds the first guess?",
        _START,
    ),
    "uphill": Mistake(
        "Your first step has the right length and the wrong sign: it goes uphill.",
        "Compare the sign of your residual with the sign in your update of x.",
        "With `r = b - A @ x` and `d` equal to `{z}`, (12) is `x = x + alpha * d`.",
    ),
    "alpha over dd": Mistake(
        "Your first α comes out as it does when the denominator is dᵀd: A is missing from it.",
        "How far to go depends on how the bowl curves along d. What knows the curvature?",
        _ALPHA,
    ),
    "alpha over rAr": Mistake(
        "Your α has the denominator {z}ᵀA{z}. That is right only at the first step, where d = {z}.",
        "Along which vector does the step go? Look at the denominator of (32).",
        _ALPHA,
    ),
    "alpha inverted": Mistake(
        "Your α is upside down.",
        "Should a steeper bowl, with a larger A, make the step longer or shorter?",
        _ALPHA,
    ),
    "alpha unsquared": Mistake(
        "Your α uses a norm that is not squared.",
        "How are rᵀr and ‖r‖ related? Look at your β too.",
        _ALPHA,
    ),
    "alpha entrywise": Mistake(
        "Your α is a whole vector: there is a `*` where you mean `@`.",
        "`r * {z}` multiplies entry by entry. How many numbers should α be?",
        _ALPHA,
    ),
    "alpha unbracketed": Mistake(
        "The denominator of your α needs brackets.",
        _LEFT_TO_RIGHT,
        _ALPHA,
    ),
    "x from x0": Mistake(
        "Every one of your steps sets out from x₀ again.",
        "In (12), which guess does the next one build on?",
        "By (12), `x = x + alpha * d`, with `x = x0` before the loop.",
    ),
    "x along r": Mistake(
        "Your x moves along the residual {z}, and not along the direction d.",
        "α was chosen for a step along one particular vector. Look at (12).",
        "By (12), `x = x + alpha * d`.",
    ),
    "plus in (13)": Mistake(
        "Your update of the residual, (13), has a plus sign where it needs a minus.",
        "If x grows by αd, what happens to b − Ax?",
        "By (13), `r = r - alpha * (A @ d)`.",
    ),
    "beta = 0": Mistake(
        "Your method is steepest descent: β is in effect 0, so each direction is just {z}.",
        "In (14), what does a new direction keep from the one before?",
        f"{_BETA} {_DIRECTION}",
    ),
    "beta = 1": Mistake(
        "Your β is always 1: the old rᵀ{z} is overwritten before β uses it.",
        "(35) needs two residuals. `r_old = r` is no copy, so `r -= ...` changes both.",
        "Save the number `r{z} = r @ {z}` before updating `r`. Then `beta = (r @ {z}) / r{z}`.",
    ),
    "beta negated": Mistake(
        "Your β has the wrong sign.",
        "(18) has a minus sign and (35) has none. Look at the sign in (14) too.",
        f"{_BETA} {_DIRECTION}",
    ),
    "beta inverted": Mistake(
        "Your β is upside down.",
        "If a step leaves almost no residual, should much of the old direction be kept?",
        _BETA,
    ),
    "beta unsquared": Mistake(
        "Your β is a ratio of norms that are not squared.",
        "How are rᵀr and ‖r‖ related?",
        _BETA,
    ),
    "beta unbracketed": Mistake(
        "The denominator of your β needs brackets.",
        _LEFT_TO_RIGHT,
        _BETA,
    ),
    "stale rr": Mistake(
        "Your rᵀ{z} is never updated: later steps still use the first value, r₀ᵀ{z}₀.",
        "What must the end of one pass through the loop hand to the next?",
        "End the loop's body with `r{z} = r{z}_next`, or compute `r @ {z}` afresh in each pass.",
    ),
    "stale rr in beta": Mistake(
        "The rᵀ{z} in the denominator of your β is never updated: it is still r₀ᵀ{z}₀.",
        "What must the end of one pass through the loop hand to the next?",
        _BETA,
    ),
    "old r": Mistake(
        "Your new direction is built from the old residual.",
        "Look at the index on {z} in (14), and at the order of your lines.",
        _DIRECTION,
    ),
    "stale d": Mistake(
        "Your direction is never updated: every step goes along d₀.",
        "Does the result of (14) reach the next pass through the loop?",
        _DIRECTION,
    ),
    "no copy": Mistake(
        "Your d and r are the same array, with no copy, so updating r in place changes d too.",
        "`d = r` gives one array a second name. What does `r -= ...` then do to d?",
        "Start from `d = r.copy()`, or write `r = r - ...`, which makes a new array.",
    ),
}

_Z = "Compute `z = M @ r` before the loop, and again after each update of r."
_ONE_OF_EACH = "Each rᵀr of plain CG becomes a product with one r and one z."

PRECONDITIONER_MISTAKES = {
    "M ignored": Mistake(
        "Your function ignores M: its steps are those of plain CG.",
        "Where should z = Mr take the place of r?",
        f"{_Z} Start from `d = z`. {_ALPHA} {_BETA} {_DIRECTION}",
    ),
    "M inverted": Mistake(
        "You use the inverse of M, by solving Mz = r. Here M already approximates A's inverse.",
        "Some books call the approximation of A itself M. Which one is this exercise's?",
        _Z,
    ),
    "M diagonal": Mistake(
        "Your z uses only the diagonal of M.", "M need not be a diagonal matrix.", _Z
    ),
    "d0 = r0": Mistake(
        "Your first direction is r₀, and not z₀.",
        "Every direction is built from z. What is the first one, with no earlier direction to add?",
        "Start from `z = M @ r` and `d = z`.",
    ),
    "rr in alpha": Mistake("Your α has rᵀr where rᵀz belongs.", _ONE_OF_EACH, _ALPHA),
    "rr in beta": Mistake("Your β has rᵀr where rᵀz belongs.", _ONE_OF_EACH, _BETA),
    "rr in alpha and beta": Mistake(
        "Your α and your β both have rᵀr where rᵀz belongs.", _ONE_OF_EACH, f"{_ALPHA} {_BETA}"
    ),
    "zz in alpha": Mistake("Your α has zᵀz where rᵀz belongs.", _ONE_OF_EACH, _ALPHA),
    "zz in beta": Mistake("Your β has zᵀz where rᵀz belongs.", _ONE_OF_EACH, _BETA),
    "zz in alpha and beta": Mistake(
        "Your α and your β both have zᵀz where rᵀz belongs.", _ONE_OF_EACH, f"{_ALPHA} {_BETA}"
    ),
    "rr above": Mistake("The numerator of your β is rᵀr, and not rᵀz.", _ONE_OF_EACH, _BETA),
    "rr below": Mistake("The denominator of your β is rᵀr, and not rᵀz.", _ONE_OF_EACH, _BETA),
    "d from r": Mistake(
        "Your new direction is built from r, and not from z.",
        "The first direction is z₀. What takes the place of r in (14)?",
        _DIRECTION,
    ),
}
