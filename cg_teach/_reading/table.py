"""CSV, TSV, plain columns, and cells pasted from a spreadsheet."""

import csv
import re

import numpy as np

from . import labels, marks, shapes
from .cells import Row, not_a_number, quoted

_RULE = re.compile(r"[\s|:+]*+[-=_]{3}[-=_\s|:+]*")  # The line under a header.
_SPACED_NUMBERS = re.compile(r"[\d.](?!\u00a0\d{3}\b)[ \u00a0]+[-+.]?\d")


def parse(text: str) -> np.ndarray | shapes.Entries:
    lines = [
        (number, line)
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip() and not _RULE.fullmatch(line)
    ]
    sample = _sample(lines)
    if _semicolons_end_rows(sample):
        lines = [(number, part) for number, line in lines for part in line.split(";")]
        sample = _sample(lines)
    separator = _separator([line for _, line in sample])
    rows = [row for number, line in lines if (row := _split(number, line, separator)).cells]
    if rows and separator != " ":
        _refuse_empty_column(rows, width=lines[-1][1].count(separator) + 1)
    if separator == ",":
        _refuse_decimal_column(rows, text)
    _refuse_numbered_column(rows)
    return shapes.of_table(marks.with_decimal_points(labels.strip(rows), separator))


def _sample(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Lines that show the separator. Titles and quoted cells may hold any punctuation."""
    masked = [
        (n, re.sub(r'"[^"]*"', "0", line)) for n, line in lines[-50:] if re.search(r"\d", line)
    ]
    return [(n, line) for n, line in masked if not re.search(r"[^\W\d]{2}", line)] or masked[-1:]


def _semicolons_end_rows(sample: list[tuple[int, str]]) -> bool:
    """Whether this is MATLAB's ``4 1; 1 3`` without the brackets."""
    inside = any(";" in line.strip("; \t") for _, line in sample)
    if not any(";" in line for _, line in sample) or (inside and len(sample) > 1):
        return False
    parts = [part.strip() for _, line in sample for part in line.split(";") if part.strip()]
    if len(parts) > 1 and all(re.fullmatch(r"[-+]?\d+,\d+", part) for part in parts):
        raise _comma_is_ambiguous(sample[0][0], parts[0])
    return any(re.search(r"[\d.],?\s+[-+.]?\d|,.*,|,-|\..*,|,.*\.", part) for part in parts)


def _separator(lines: list[str]) -> str:
    text = "\n".join(lines)
    spaced = _SPACED_NUMBERS.search(text)
    tabbed = ["\t" in line.strip() for line in lines]
    if ";" in text or "|" in text:
        return ";" if ";" in text else "|"
    if re.search(r",[ \t]|[^\W\d],|,[^\s,]{1,2},", text):
        return ","
    if any(tabbed):
        return " " if spaced and not all(tabbed) else "\t"
    if spaced:
        return " "
    if "," in text:
        return ","
    return "\t" if "\t" in text and not any(" " in line.strip() for line in lines) else " "


def _split(number: int, line: str, separator: str) -> Row:
    if line.strip() == '""':  # How pandas writes a missing value in a single column.
        raise ValueError(f"line {number}: the entry is empty. Write 0 for a zero.")
    if separator == " ":
        if found := re.search(r"\b\d{1,3}\u00a0\d{3}\b", line):
            raise ValueError(
                f"line {number}: {quoted(found[0])} may be one number or two. "
                "Remove the space, or separate the entries with semicolons."
            )
        line = " ".join(line.split()).replace(" / ", "/")
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise ValueError(f"line {number}: an entry is too long. Is this a table?") from None
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return Row(number, cells)


def _refuse_empty_column(rows: list[Row], width: int) -> None:
    """A separator at the end of each row is harmless, unless a header names that column."""
    line, last = rows[-1]
    if len(last) < width and any(len(row.cells) == width for row in rows):
        raise not_a_number(Row(line, [*last, ""]), len(last))


def _refuse_numbered_column(rows: list[Row]) -> None:
    """pandas heads an unnamed column with 0, and gives every float below it a decimal point."""
    if len(rows) < 2 or rows[0].cells != ["0"] or any(len(row.cells) > 1 for row in rows):
        return
    if all(re.search(r"[.eE]", row.cells[0]) for row in rows[1:]):
        raise ValueError(
            f"line {rows[0].line}: the 0 may be an entry, or the header that pandas gives a "
            "column. Write 0.0 if it is an entry, and delete the line if it is not."
        )


def _refuse_decimal_column(rows: list[Row], text: str) -> None:
    """One column of decimal commas has no semicolon to give it away. 2 × 2 is a matrix."""
    if re.search(r'\d, |\d","|\d\.\d', text):
        return
    data = [row for row in rows if len(row.cells) > 1 or not labels.is_word(row.cells[0])]
    joined = [",".join(row.cells) for row in data]
    pandas = len(data) == 3 and joined[0] == "0,1"
    decimals = all(re.fullmatch(r"[-+]?\d+(,\d+([eE][-+]?\d+)?)?", line) for line in joined)
    pairs = [row for row in data if len(row.cells) == 2]
    if decimals and pairs and not pandas and (len(data) > 2 or len(pairs) < len(data)):
        raise _comma_is_ambiguous(pairs[0].line, ",".join(pairs[0].cells))


def _comma_is_ambiguous(line: int, cell: str) -> ValueError:
    return ValueError(
        f"line {line}: {quoted(cell)} may be one number with a decimal comma, or two entries. "
        "Use decimal points, or put a space after each comma and give every row all its entries."
    )
