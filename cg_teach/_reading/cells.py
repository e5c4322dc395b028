"""From rows of cells to an array of numbers."""

import math
import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

import numpy as np

_DECIMAL = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?")
_FRACTION = re.compile(r"([+-]?\d+(?:\.\d+)?) */ *([+-]?\d+(?:\.\d+)?)")
_LONGEST = 300  # Digits: anything longer would overflow a float.
_CAUSES = {
    r"": "is empty. Write 0 for a zero",
    r".*(\.\.\.|…|⋯|⋮|\\[cvdl]?dots).*": "stands for entries that were left out. Give them all",
    r"[+-]?(nan|inf|infinity)|#?n/?a": "is not a finite number. Replace it",
    r"\(?[-+.\de]*\d\.?(j|i|im)\)?": "is complex, and this course is real-valued",
    r"[+-]?0\d\d": "looks like part of a larger number. Remove the thousands separators",
    r".*/ *0+": "divides by zero. Correct it",
    r"[+-]?[\d.]+e[+-]?\d+|\d{300,}": "is outside the range of a float. Rescale the system",
}


class Row(NamedTuple):
    line: int
    cells: list[str]


def number(cell: str) -> float | Fraction | None:
    """The cell's value, as a Fraction only where a float would lose it. None if it has none."""
    if len(cell) > _LONGEST:
        return None
    if _DECIMAL.fullmatch(cell):
        return _decimal(cell)
    if parts := _FRACTION.fullmatch(cell):
        if not Fraction(parts[2]):
            return None
        value = Fraction(parts[1]) / Fraction(parts[2])
        return float(value) if Fraction(repr(float(value))) == value else value
    if re.fullmatch("[+-]?[¼-¾⅐-⅞]", cell):
        return number(unicodedata.normalize("NFKC", cell).replace("⁄", "/"))
    return None


def _decimal(cell: str) -> float | Fraction | None:
    digits, _, exponent = cell.lower().replace("d", "e").partition("e")
    value, unsigned = float(f"{digits}e{exponent or 0}"), cell.lstrip("+-")
    if unsigned.isdigit():
        if len(unsigned) == 3 and unsigned[0] == "0":  # The tail of 1,000 or of 1 050.
            return None
        return value if abs(value) < 2**53 else Fraction(int(cell))
    return None if math.isinf(value) or (value == 0 and float(digits) != 0) else value


def to_array(rows: list[Row]) -> np.ndarray:
    if not any(row.cells for row in rows):
        raise ValueError("there are no numbers in it. Give a matrix such as [4 1; 1 3].")
    values = [_numbers(row) for row in rows]
    _check_lengths(rows)
    if any(type(value) is Fraction for row in values for value in row):
        return np.array([[Fraction(str(value)) for value in row] for row in values], dtype=object)
    return np.array(values, dtype=float)


def _check_lengths(rows: list[Row]) -> None:
    for index, row in enumerate(rows):
        if len(row.cells) != len(rows[0].cells):
            first = rows[0].cells
            is_short = len(first) < len(row.cells) and "".join(first).isdecimal()
            size = " If row 1 is a size, delete it, and give one matrix alone." if is_short else ""
            raise ValueError(
                f"line {row.line}: row {index + 1} has length {len(row.cells)}, but row 1 "
                f"(line {rows[0].line}) has length {len(rows[0].cells)}. Every row needs all "
                f"its entries, zeros too.{size}"
            )


def _numbers(row: Row) -> list[float | Fraction | None]:
    values = [number(cell) for cell in row.cells]
    if None in values:
        raise not_a_number(row, values.index(None))
    return values


def not_a_number(row: Row, index: int) -> ValueError:
    cell = row.cells[index]
    cause = next(
        (cause for form, cause in _CAUSES.items() if re.fullmatch(form, cell[:400], re.I)),
        "is not a number. Write entries like -2, 0.5, 1e-3 or 1/3, and put # before a remark",
    )
    shown = f" ({quoted(cell)})" if cell else ""
    return ValueError(f"line {row.line}: entry {index + 1}{shown} {cause}.")


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:39] + "…")
