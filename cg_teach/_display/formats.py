"""Write numbers, vectors, formulas and tables, either typeset (Markdown and LaTeX) or plain."""

import math
import re
from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction

import numpy as np

from cg_teach.recurrence import Number, Vector

_LONGEST_FRACTION = 10**9
_MOST_ENTRIES = 6
_MOST_ROWS = 12
_SIGNIFICANT = 4


def number(value: Number, typeset: bool = False) -> str:
    """A short fraction as it is. Anything else to four digits, with ≈ if it was exact."""
    if isinstance(value, Fraction):
        top, bottom = value.numerator, value.denominator
        if max(abs(top), bottom) >= _LONGEST_FRACTION:
            rounded = Context(prec=_SIGNIFICANT).divide(Decimal(top), Decimal(bottom))
            return (r"{\approx}" if typeset else "≈") + _decimal(f"{rounded:g}", typeset)
        if typeset and bottom != 1:
            return rf"{'-' if top < 0 else ''}\frac{{{abs(top)}}}{{{bottom}}}"
        return str(value)
    if not math.isfinite(value):
        word = "undefined" if math.isnan(value) else "infinite"
        return rf"\text{{{word}}}" if typeset else word
    return _decimal(f"{float(value) + 0.0:.{_SIGNIFICANT}g}", typeset)


def roughly(value: Number) -> str:
    """Two digits, even of a Fraction that no float can hold."""
    if isinstance(value, Fraction) and value and not 1e-300 < abs(value) < 1e300:
        return f"{Context(prec=2).divide(Decimal(value.numerator), Decimal(value.denominator)):g}"
    return f"{float(value):.2g}"


def _decimal(text: str, typeset: bool) -> str:
    mantissa, _, exponent = text.partition("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if typeset and exponent else text


def entries(vector: Vector, typeset: bool, gap: str) -> list[str]:
    if len(vector) <= _MOST_ENTRIES:
        return [number(entry, typeset) for entry in vector]
    return [*entries(vector[:3], typeset, gap), gap, number(vector[-1], typeset)]


def value(quantity: Number | Vector, typeset: bool = False) -> str:
    """A number, or a vector written along the line."""
    if not isinstance(quantity, np.ndarray):
        return number(quantity, typeset)
    if typeset:
        return r"\left(" + ", ".join(entries(quantity, True, r"\dots")) + r"\right)"
    return "(" + ", ".join(entries(quantity, False, "…")) + ")"


def cell(quantity: Number | Vector, typeset: bool) -> str:
    """A value ready to stand in a table or a sentence."""
    return f"${value(quantity, True)}$" if typeset else value(quantity)


def formula(latex: str, typeset: bool) -> str:
    return f"${latex}$" if typeset else plain(latex)


def plain(latex: str) -> str:
    """The course's small part of LaTeX, in Unicode."""
    subscripts = str.maketrans("0123456789i+-", "₀₁₂₃₄₅₆₇₈₉ᵢ₊₋")
    text = re.sub(
        r"_(?:\{([\di+-]+)\}|([\di]))", lambda m: (m[1] or m[2]).translate(subscripts), latex
    )
    text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", text)
    for command, symbol in [
        (r"\alpha", "α"), (r"\beta", "β"), (r"\cdot", "·"), ("^T ", "ᵀ"), (r"\Vert ", "‖"),
        ("(1)/(αᵢ)", "(1/αᵢ)"),
    ]:  # fmt: skip
        text = text.replace(command, symbol)
    return re.sub(r"A (?=[xerd](?![a-z]))", "A", text)


def prose(sentence: str) -> str:
    """Typeset the indexed symbols in one of our own sentences."""
    return re.sub(r"\b[xerd]_i(?:\^T A [xerd]_i)?", lambda m: f"${m[0]}$", sentence)


def shorten(count: int, including: int | None = None) -> list[int | None]:
    """Which of `count` rows to show. None stands for rows left out."""
    if count <= _MOST_ROWS:
        return list(range(count))
    kept = {*range(6), *range(count - 3, count), including or 0}
    rows: list[int | None] = []
    for i in sorted(kept):
        rows += [i] if i == 0 or i - 1 in kept else [None, i]
    return rows


def table(header: Sequence[str], rows: Sequence[Sequence[str] | None], typeset: bool) -> str:
    lines = [header, *(["⋮"] * len(header) if row is None else row for row in rows)]
    if typeset:
        lines.insert(1, [":-:"] * len(header))
        return "\n".join("| " + " | ".join(line) + " |" for line in lines)
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
