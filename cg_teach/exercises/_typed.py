"""Read numbers as a student types them into a box. The text is parsed, and never run."""

import ast
import contextlib
import math
import operator
import re
import unicodedata
from fractions import Fraction
from typing import Any

import numpy as np

_MOST_BITS = 10**4  # of a power: 9^9^9 would take for ever
_SIGNS = str.maketrans("−–—‐×·⋅÷⁄⟨⟩", "----***//()", "$")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
# In order, these turn what people write into a Python expression.
_SPELLINGS: list[tuple[str, Any]] = [
    (r"^[^-+\d=≈][^=≈]*[=≈]|(\^\{?(T|\\top)\}?|ᵀ|\.T|\.)\s*$", ""),  # "x₁ = (1, 0)ᵀ."
    (r"\\(begin|end)\{\w+\}|\\left|\\right|\b(np|numpy|math)\.", ""),
    (r"\\\\", ";"),
    (r"&", ","),
    (r"\\[ ,;:]|~", " "),
    (r"\\times|\\cdot|(?<=\d) *x *(?=10)", "*"),
    (r"\\[dt]?frac *(\{[^{}]*\}|\d) *(\{[^{}]*\}|\d)", r"(\1/\2)"),
    (r"(\d*)([¼-¾⅐-⅞])", lambda m: f"({m[1] or 0}+{unicodedata.normalize('NFKC', m[2])})"),
    (r"[⁰¹²³⁴-⁹⁻]+", lambda m: f"^({m[0].translate(_RAISED)})"),
    (r"√ *([\d.]+)", r"sqrt(\1)"),
    (r"√|\\sqrt", "sqrt"),
    (r"⁄", "/"),
    (r"\^", "**"),
    (r"\{", "("),
    (r"\}", ")"),
    (r"(?<![\w.])(?<![eE][-+])0+(?=\d)", ""),
    (r"\s*([,;])\s*", r"\1"),
    (r"(?<=[\d.])\s*\n\s*(?=[-+]?[\d.])", ";"),
    (r"(?<=[\d.)\]])\s+(?=[-+]?[\d.(\[])", ","),  # as in MATLAB, "1 -2" is two entries
    (r"\s+", " "),
]
_OPERATIONS: dict[type, Any] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


class TwoReadings(ValueError):
    """The comma in 1,250 may mark decimals or thousands."""


def read_typed(text: str, shape: tuple[int, ...] | None) -> Any:
    """A Fraction, or an array of them. The shape that is wanted settles what "0,5" means."""
    try:
        plain = _read(text)
    except ValueError:
        if not shape:
            raise
        from cg_teach._reading import parse_matrix  # it knows what other programs print

        return parse_matrix(text)
    if (
        shape is None
        or np.squeeze(plain).shape == shape
        or (not shape and re.search(r"[(\[]", text))
    ):
        return plain
    with contextlib.suppress(ValueError, ArithmeticError):
        decimal = _read(re.sub(r"(?<=\d),(?=\d)", ".", text))
        plain = decimal if np.squeeze(decimal).shape == shape else plain
    if not shape and re.search(r"(?<![\d,])[1-9]\d{0,2}(,\d{3})+(?!\d)", text):
        raise TwoReadings
    return plain


def _read(text: str) -> Any:
    text = text.translate(_SIGNS)
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text.strip())
    if ";" in text:
        inside = re.fullmatch(r"\[([^][]*)\]|\(([^()]*)\)", text)
        rows = (inside[0][1:-1] if inside else text).split(";")
        text = ",".join(f"[{row}]" for row in rows if row)
    try:
        return _value(ast.parse(text, mode="eval").body)
    except (SyntaxError, TypeError, RecursionError, MemoryError):
        raise ValueError from None


def _value(node: ast.expr) -> Any:
    match node:
        case ast.Constant(str() as text):
            return _read(text)
        case ast.Constant(int() | float() as number):
            return Fraction(repr(number))
        case ast.List(entries) | ast.Tuple(entries):
            return np.array([_value(entry) for entry in entries], dtype=object)
        case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
            return _value(operand) * (-1 if isinstance(sign, ast.USub) else 1)
        case ast.BinOp(base, ast.Pow(), exponent):
            return _power(Fraction(_value(base)), Fraction(_value(exponent)))
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATIONS:
            return _OPERATIONS[type(sign)](_value(left), _value(right))
        case ast.Call(ast.Name("array" | "matrix" | "Matrix"), [entries]):
            return _value(entries)
        case ast.Call(ast.Name("Fraction" | "Rational"), [top, bottom]):
            return _value(top) / _value(bottom)
        case ast.Call(ast.Name("sqrt"), [square]):
            return _power(Fraction(_value(square)), Fraction(1, 2))
    raise ValueError


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    if abs(exponent) * max(abs(base.numerator), base.denominator).bit_length() > _MOST_BITS:
        raise OverflowError
    if exponent.denominator == 1:
        return base**exponent.numerator
    return Fraction(math.pow(base, exponent))
