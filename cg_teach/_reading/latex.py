"""LaTeX's matrix environments."""

import re

import numpy as np

from .cells import Row, quoted, to_array
from .encoding import line_at

_BEGIN = re.compile(r"\\begin\{([bpBvV]?(?:small)?matrix\*?|array)\}(?:\{[lcr| ]+\}|\[[lcr]\])?")
_SPACING = r"\\[,;:! ]|~|\\q?quad|\\hline|\\h?phantom\{[^{}]*\}|\\displaystyle"
# What may stand around the matrix without changing it.
_FRAME = re.compile(
    r"\\(?:begin|end)\{(?:equation|align|displaymath)\*?\}|\\left|\\right|\\[\[\]()]|"
    rf"{_SPACING}|[\s$\[\]().,&]"
)
_NAME = re.compile(r"[A-Za-z\\][\w\\{}]*:?=")
_TRANSPOSE = re.compile(r"\^\{?(?:T|\\top|\\math(?:sf|rm)\{T\})\}?")
_THOUSANDS = re.compile(r"(?<=\d)\\,(?=\d{3}(?!\d))|(?<=[.}]\d{3})\\,(?=\d)")
_SPELLINGS = {
    _SPACING: " ",  # Never nothing, which would make 4\ 1 into 41.
    r"\{,\}(?!\d{3}\b)": ".",
    r"\\[dt]?frac\s*(?:\{([^{}]*)\}|(\d))\s*(?:\{([^{}]*)\}|(\d))": r" \1\2/\3\4 ",
    r"\s*\\(?:times|cdot)\s*10\^(?:\{([-+]?\d+)\}|(\d))$": r"e\1\2",
    r"^\s*\{([^{}]*)\}$": r"\1",
    r"^\s*([-+]?)\s*": r"\1",
}


def recognises(text: str) -> bool:
    if "\begin{" in text:
        raise ValueError(r'Python took the \b of \begin for a backspace. Write r"..." around it.')
    return bool(_BEGIN.search(text))


def parse(text: str) -> np.ndarray:
    text = re.sub(r"(?<!\\)%.*", "", text)
    begin = _BEGIN.search(text)
    if not begin:
        return to_array([])
    line = line_at(text, begin.end())
    body, end, after = text[begin.end() :].partition(rf"\end{{{begin[1]}}}")
    if not end:
        raise ValueError(rf"line {line}: there is no \end{{{begin[1]}}}. Is the end missing?")
    before, after = _FRAME.sub("", text[: begin.start()]), _FRAME.sub("", after)
    for outside, harmless in ((before, _NAME), (after, _TRANSPOSE)):
        if outside and not harmless.fullmatch(outside):
            raise ValueError(
                f"line {line}: {quoted(outside)} is outside the matrix. "
                "Give one matrix of plain numbers: nothing is calculated."
            )
    array = to_array(_rows(body, line))
    return array.T if after else array


def _rows(body: str, line: int) -> list[Row]:
    rows = []
    sources = re.split(r"\\\\(?:\[[\d.]+ ?[a-z]{2}\])?|\\cr\b", body)
    gaps = [len(re.findall(r"\d\\,[1-9]", source)) for source in sources if source.strip()]
    may_be_square = "&" not in body and set(gaps) == {len(gaps) - 1}
    for source in sources:
        joined = source if may_be_square else _THOUSANDS.sub("", source)
        cells = [_plain(cell) for cell in joined.split("&")]
        if apart := next((cell for cell in cells if re.search(r"\d\s+[-+.]?\d", cell)), None):
            raise ValueError(
                f"line {line}: {quoted(apart)} stands in one cell. Put & between entries, "
                r"\\ between rows, and no space inside a number."
            )
        if cells != [""]:
            rows.append(Row(line + source.removesuffix(source.lstrip()).count("\n"), cells))
        line += source.count("\n")
    return rows


def _plain(cell: str) -> str:
    for spelling, plain in _SPELLINGS.items():
        cell = re.sub(spelling, plain, cell.strip())
    return cell.strip()
