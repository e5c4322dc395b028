"""Tell the format of a text, and find the array that is wanted in it."""

import re
from contextlib import suppress
from itertools import product
from typing import Any

import numpy as np

from . import brackets, encoding, latex, limits, market, names, octave, table

_NOT_READ = {
    r"^[rcpiq][suhzr][ae](?: +\d+){3,4} *\n *\(\d*i\d": (
        "this is the Harwell-Boeing or Rutherford-Boeing format, which is not read. "
        "Get the matrix as Matrix Market (.mtx): the SuiteSparse collection offers both."
    ),
    r"^ *\(\d+, ?\d+\)[ \t]+-?\d": (
        "this is how MATLAB or SciPy prints a sparse matrix, and entries may be left out. "
        "Save the matrix as .mat, .npz or Matrix Market."
    ),
}
_ASSIGNMENT = re.compile(r"(?:^|(?<=[\]);];)) *([^\W\d]\w*+) *=", re.MULTILINE)
_MOST_VARIABLES = 20


def parse(text: str, name: str | None) -> Any:
    """An array, or the entries of a sparse one."""
    if market.recognises(text):
        return names.part(market.parse(encoding.tidy(text)), name)
    head = encoding.tidy(text[:1000])
    for signature, refusal in _NOT_READ.items():
        if found := re.search(signature, head, re.IGNORECASE | re.MULTILINE):
            raise ValueError(f"line {encoding.line_at(head, found.start())}: {refusal}")
    limits.check_text(text)
    text = encoding.tidy(text)
    if octave.recognises(text):
        return octave.parse(text, name)
    if latex.recognises(text):
        return names.part(latex.parse(text), name)
    text = encoding.without_comments(text)
    if variables := _variables(text, name):
        is_matrix = {key: value.shape != (1, 1) for key, value in variables.items()}
        return variables[names.choose_variable(is_matrix, name)]
    if (augmented := _without_bar(text)) is None:
        return names.part(_one_array(text), name)
    if name is None:
        raise ValueError(
            f"line {encoding.line_at(text, text.index('|'))}: the bar makes this an augmented "
            f"matrix, [A | b]. Choose from 'A', 'b' with {names.OPTION}."
        )
    return names.part(augmented, name)


def _one_array(text: str) -> Any:
    return (brackets if brackets.recognises(text) else table).parse(text)


def _variables(text: str, name: str | None) -> dict[str, Any]:
    """``A = …`` and ``b = …``, if the text holds nothing else, which might change them."""
    before, *parts = _ASSIGNMENT.split(text, _MOST_VARIABLES) if "=" in text else [text]
    keys = parts[::2]
    if len(set(keys)) < max(len(keys), 1 if name else 2) or re.search(r"\d", before):
        return {}
    with suppress(ValueError):
        return dict(zip(keys, map(_one_array, parts[1::2]), strict=True))
    return {}


def _without_bar(text: str) -> np.ndarray | None:
    """The numbers, if each row has one bar and it stands before the last column of n + 1."""
    bars = len(re.findall(r"\|[ \t,]*+[^\s,;|]++[ \t]*+(?=[\]);,]|$)", text, re.MULTILINE))
    if bars < 2 or bars != text.count("|"):
        return None
    # In brackets, a first column that counts 1, 2, 3 is not taken for labels.
    for form, separator in product((text, f"[{text}]"), " ,;"):
        with suppress(ValueError):
            array = _one_array(re.sub(r"[ \t,]{0,2}+\|[ \t,]*", separator, form))
            if array.shape == (bars, bars + 1):
                return array
    return None
