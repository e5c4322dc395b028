"""Parse the LaTeX of an equation into a tree.

The checks evaluate this tree on numbers and the proofs evaluate it on symbols, so the formula
that a student reads is the very one that is checked and proved.
"""

import re
from dataclasses import dataclass
from functools import cache


@dataclass(frozen=True)
class Symbol:
    """x, b, e, r, d, alpha or beta. Its index is i + shift, or absent if shift is None."""

    name: str
    shift: int | None


@dataclass(frozen=True)
class Operation:
    """One of "+", "-", "*" (a scalar times anything), "/", "dot", "A" (A times) and "negate"."""

    name: str
    operands: tuple["Term", ...]


Term = int | Symbol | Operation

_TOKEN = re.compile(r"(?:\\alpha|\\beta|[xberd])(?:_i|_\{i[+-]1\})?|\\frac|\^T|\d+|\S")
_SYMBOL = re.compile(r"\\?(alpha|beta|[xberd])(_\{?i([+-]1)?\}?)?")
_ENDS = ("+", "-", "}", "end")


@cache
def parse(side: str) -> Term:
    """The tree of one side of an equation."""
    tokens = [*_TOKEN.findall(side), "end"]
    term = _sum(tokens)
    _expect(tokens, "end")
    return term


def _sum(tokens: list[str]) -> Term:
    if tokens[0] == "-":
        tokens.pop(0)
        term: Term = Operation("negate", (_product(tokens),))
    else:
        term = _product(tokens)
    while tokens[0] in ("+", "-"):
        term = Operation(tokens.pop(0), (term, _product(tokens)))
    return term


def _product(tokens: list[str]) -> Term:
    """Factors group from the right, so that d^T A r is d^T (A r)."""
    if tokens[0] == "A":
        tokens.pop(0)
        return Operation("A", (_product(tokens),))
    factor = _factor(tokens)
    if tokens[0] == "^T":
        tokens.pop(0)
        return Operation("dot", (factor, _product(tokens)))
    return factor if tokens[0] in _ENDS else Operation("*", (factor, _product(tokens)))


def _factor(tokens: list[str]) -> Term:
    token = tokens.pop(0)
    if token == r"\frac":
        return Operation("/", (_group(tokens), _group(tokens)))
    if token.isdigit():
        return int(token)
    if match := _SYMBOL.fullmatch(token):
        return Symbol(match[1], int(match[3] or 0) if match[2] else None)
    raise ValueError(f"Expected a number, a symbol or a fraction, but found {token!r}.")


def _group(tokens: list[str]) -> Term:
    _expect(tokens, "{")
    term = _sum(tokens)
    _expect(tokens, "}")
    return term


def _expect(tokens: list[str], wanted: str) -> None:
    if (token := tokens.pop(0)) != wanted:
        raise ValueError(f"Expected {wanted!r}, but found {token!r}.")
