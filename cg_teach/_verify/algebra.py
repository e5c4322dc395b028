"""Decide with SymPy whether one equation follows from others, whatever the size n.

Expanding by the rules of matrix algebra leaves a polynomial in α, β and inner products such as
dᵀAr, each of which is then an unknown of its own. The equation follows if that polynomial is a
combination of the premises' polynomials, which a Gröbner basis decides.
"""

from collections.abc import Callable
from functools import cache
from itertools import pairwise

import sympy

from .notation import Operation, Symbol, Term, parse
from .premises import SYMMETRY, Premise

_N = sympy.Symbol("n", integer=True, positive=True)
_A = sympy.MatrixSymbol("A", _N, _N)
# Two vectors are equal when their inner products with an arbitrary vector are.
_ARBITRARY = sympy.MatrixSymbol("w", _N, 1)
_INDICES = {None: "", -1: "_{i-1}", 0: "_i", 1: "_{i+1}"}


class _Expander:
    """Turns equations into polynomials, and notes what they divide by."""

    def __init__(self, symmetric: bool) -> None:
        self.symmetric = symmetric
        self.reciprocals: dict[sympy.Expr, sympy.Symbol] = {}

    def differences(self, latex: str, times: str = "") -> list[sympy.Expr]:
        """Left minus right, for each link of a chain."""
        sides = [self.value(_multiplied(parse(side), times)) for side in latex.split(" = ")]
        gaps = [left - right for left, right in pairwise(sides)]
        return [self.inner(_ARBITRARY, gap) if gap.is_Matrix else gap.expand() for gap in gaps]

    def value(self, term: Term) -> sympy.Expr:
        if isinstance(term, int):
            return sympy.Integer(term)
        if isinstance(term, Symbol):
            name = term.name + _INDICES[term.shift]
            is_number = term.name in ("alpha", "beta")
            return sympy.Symbol("\\" + name) if is_number else sympy.MatrixSymbol(name, _N, 1)
        operations: dict[str, Callable[..., sympy.Expr]] = {
            "+": lambda u, v: u + v,
            "-": lambda u, v: u - v,
            "*": lambda u, v: u * v,
            "/": lambda u, v: u * self.reciprocal(v),
            "dot": self.inner,
            "A": lambda v: _A * v,
            "negate": lambda v: -v,
        }
        return operations[term.name](*map(self.value, term.operands))

    def reciprocal(self, divisor: sympy.Expr) -> sympy.Symbol:
        return self.reciprocals.setdefault(divisor, sympy.Symbol(f"({divisor})^{{-1}}"))

    def inner(self, u: sympy.MatrixExpr, v: sympy.MatrixExpr) -> sympy.Expr:
        total = sympy.Integer(0)
        for term in sympy.Add.make_args((u.T * v).expand()):
            if not term.is_ZeroMatrix:
                scalar, product = term.as_coeff_mmul()
                total += scalar * self.unknown(product)
        return total.expand()

    def unknown(self, product: sympy.MatrixExpr) -> sympy.Symbol:
        """One name for a 1 × 1 product and its transpose, since they are the same number."""
        forms = [product, product.T]
        if self.symmetric:
            forms = [form.subs(_A.T, _A) for form in forms]
        names = [" ".join(map(str, form.args)).replace(".T", "^T") for form in forms]
        best = min(names, key=lambda name: (name.endswith("w"), "A^T" in name, name))
        return sympy.Symbol(best.removeprefix("w^T "))


def _multiplied(side: Term, times: str) -> Term:
    if times.endswith("A"):
        return _multiplied(Operation("A", (side,)), times.removesuffix("A").removesuffix("^T "))
    return Operation("dot", (parse(times), side)) if times else side


@cache
def left_over(goal: str, premises: tuple[Premise, ...]) -> str:
    """What must still be zero once the premises are granted, in LaTeX. Empty if proved."""
    expander = _Expander(symmetric=SYMMETRY in premises)
    targets = expander.differences(goal)
    known = [
        difference
        for premise in premises
        if premise != SYMMETRY
        for difference in expander.differences(premise.latex, premise.times)
    ]
    # The only divisions allowed are by what the equations themselves divide by.
    known += [divisor * reciprocal - 1 for divisor, reciprocal in expander.reciprocals.items()]
    unknowns = sorted(sympy.Tuple(*known, *targets).free_symbols, key=str)
    if known:
        basis = sympy.groebner(known, *unknowns, order="grevlex", domain="QQ")
        if basis.exprs != [1]:  # premises that contradict each other would prove anything
            targets = [basis.reduce(target)[1] for target in targets]
    remainder = next((target for target in targets if target != 0), None)
    if remainder is None:
        return ""
    if remainder.could_extract_minus_sign():
        remainder = -remainder
    return sympy.latex(remainder, symbol_names={unknown: unknown.name for unknown in unknowns})


@cache
def divisors(latex: str) -> tuple[str, ...]:
    """What an equation divides by, in LaTeX."""
    expander = _Expander(symmetric=False)
    expander.differences(latex)
    return tuple(map(str, expander.reciprocals))
