"""Say where a student's function broke, with a hint only where one fits."""

import linecache
import re
import traceback
from types import FrameType

from ._feedback import Feedback, not_attempted, quote, wrong
from ._patience import is_students

STAR = "Is there a `*`, which multiplies entry by entry, where you mean `@`?"
SHAPES = "Print the `.shape` of each array. Is a column mixed with a plain vector?"

# Each pattern is sought in "TypeOfError: its words".
_ADVICE = {
    r"NameError: name 'T' ": "Write rᵀr as `r @ r`: a NumPy vector needs no transpose.",
    r"NameError: name 'np' ": "Put `import numpy as np` above your function.",
    r"(Name|UnboundLocal)Error": (
        "Check the spelling, and that the name gets a value before this line."
    ),
    r"ZeroDivisionError": "Which divisor on this line can be zero, and when?",
    r"RecursionError": "The function calls itself and never stops.",
    r"Cannot cast.* to dtype\('int": "An array of integers cannot take decimals in place.",
    r"TypeError.*(xor|for \^)": "A power is written `**` in Python, not `^`.",
    r"'(numpy\.\w+|float|int)' object is not callable": (
        "Brackets after a number or an array do not multiply. Write the `*` or the `@`."
    ),
    r"mismatch in its core|not aligned": "The sizes of two arrays on this line do not fit.",
    r"matmul.*enough dimensions|for @: '(numpy\.)?(float|int)": (
        "`@` joins vectors and matrices. To scale by a number, use `*`."
    ),
    r"broadcast": f"The shapes do not fit. {SHAPES}",
    r"truth value of an array": (
        "A test needs one `True` or `False`, and this one has a whole array. To see whether an "
        "argument was left out, write `is None`. To test a vector's size, take its norm."
    ),
    r"converted to Python scalars": "One number is needed here, not an array.",
}


def places(error: BaseException) -> list[tuple[FrameType, int]]:
    """The student's own frames and line numbers, ending where the error arose."""
    return [place for place in traceback.walk_tb(error.__traceback__) if is_students(place[0])]


def said(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".removesuffix(": ")


def explain(error: BaseException, hint: str, *, star_fits: bool) -> Feedback:
    """`star_fits` says that the function finishes once each `*` between arrays is read as `@`."""
    blanks = any(value is ... for frame, _ in places(error) for value in frame.f_locals.values())
    if isinstance(error, NotImplementedError) or blanks or "'ellipsis'" in str(error):
        return not_attempted()
    advice = (text for pattern, text in _ADVICE.items() if re.search(pattern, said(error)))
    return wrong(
        f"Python could not finish your function{_where(error)}\n\nIt says {quote(said(error))}",
        STAR if star_fits else next(advice, hint),
    )


def endless(error: BaseException, seconds: float) -> Feedback:
    return wrong(
        f"Your function was still running after {seconds:g} seconds, and was stopped"
        + _where(error),
        "Can the loop's condition ever turn false? Check that the loop updates what it "
        "tests, and give it a largest number of steps.",
    )


def _where(error: BaseException) -> str:
    if not places(error):
        return "."
    frame, number = places(error)[-1]
    if not number:  # some instructions belong to no line
        return "."
    source = linecache.getline(frame.f_code.co_filename, number)
    return f" at line {number}" + (f":\n\n{quote(source)}" if source.strip() else ".")
