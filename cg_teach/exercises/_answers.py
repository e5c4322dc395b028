"""Check an answer worked out by hand."""

import contextlib
import math
import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from ._feedback import Feedback, describe, is_blank, not_attempted, right, show, wrong
from ._typed import TwoReadings, read_typed

_DIGITS = 3  # significant digits that make a rounded decimal right
_CLOSE = 0.05  # the most that rounding to two digits changes a number


class _Unreadable(ValueError):
    """An answer is not the kind of thing that was asked for."""


def check_answer(
    answer: Any, expected: Any, *, hint: str, mistakes: Iterable[tuple[Any, str]] = ()
) -> Feedback:
    """Check a number, a vector, a matrix, a set of equation numbers, a truth value or a word.

    A number may be written ``13/75``, ``"13/75"`` or ``Fraction(13, 75)``. Where the result is
    not a whole number, a decimal correctly rounded to three significant digits or more is right
    too, and a rougher one is told that it is close. ``...`` means not attempted yet.

    :param answer: what the student wrote.
    :param expected: the right answer, which the feedback on a wrong one never gives away.
    :param hint: Markdown shown with a wrong answer.
    :param mistakes: pairs of a likely wrong answer and the Markdown that explains it.
    """
    try:
        target = _read_key(expected)
        slips = [(_read(value, like=target), why) for value, why in mistakes]
    except _Unreadable as error:
        raise ValueError(f"expected, and each wrong answer in mistakes, must be {error}.") from None
    if is_blank(answer):
        return not_attempted()
    try:
        found = _read(answer, like=target)
    except _Unreadable as error:
        return wrong(f"{show(answer)} is not {error}.", hint)

    for match in (_equal, _rounded):
        if match(found, target):
            return right("" if match is _equal else "It is rounded, and every digit is right.")
        for slip, why in slips:
            if match(found, slip):
                return wrong(why, hint)
    return wrong(_difference(found, target) or f"The answer is not {show(answer)}.", hint)


def _read_key(expected: Any) -> Any:
    if isinstance(expected, str):
        with contextlib.suppress(_Unreadable):  # then it is a word, even if it has a digit: "r1"
            return _numbers(expected)
    return _read(expected, like=expected)


def _read(value: Any, like: Any) -> Any:
    """The value as the same kind of thing as the expected answer."""
    if isinstance(like, set | frozenset):
        return _equation_numbers(value)
    if isinstance(like, bool | np.bool_):
        truth = {"true": True, "yes": True, "false": False, "no": False}.get(_word(value))
        if truth is None:
            raise _Unreadable("`True` or `False`")
        return truth
    if isinstance(like, str):
        return _word(value)
    return _numbers(value, like.shape if isinstance(like, np.ndarray) else None)


def _word(value: object) -> str:
    return str(value).strip().strip("\"'").removesuffix(".").casefold()


def _equation_numbers(value: Any) -> set[int]:
    if isinstance(value, str):
        value = re.findall(r"[^\s,;(){}\[\]]+", value.replace("and", ","))
    try:
        return {int(str(k).strip("() ")) for k in (value if np.iterable(value) else [value])}
    except ValueError:
        raise _Unreadable("a set of equation numbers, such as `{2, 7}`") from None


def _numbers(value: Any, shape: tuple[int, ...] | None = None) -> np.ndarray:
    """An array of Fractions, in which a column or a row is a plain vector."""
    try:
        value = read_typed(value, shape) if isinstance(value, str) else value
        entries = np.squeeze(np.array(value, dtype=object))
        return np.array([_number(entry) for entry in entries.flat]).reshape(entries.shape)
    except TwoReadings:
        raise _Unreadable(
            "clear: write decimals with a point, and thousands with no comma"
        ) from None
    except (ValueError, TypeError, ArithmeticError):
        raise _Unreadable("a number such as `0.5` or `1/2`, or a list of numbers") from None


def _number(entry: Any) -> Fraction:
    if isinstance(entry, str):
        number = Fraction(read_typed(entry, ()))
    elif isinstance(entry, int | Fraction):
        number = Fraction(entry)
    elif isinstance(entry, complex):
        raise TypeError
    else:
        number = Fraction(repr(float(entry)))  # reads 0.1 as 1/10
    float(number)  # an OverflowError for a number too large to compare or to show
    return number


def _pairs(found: np.ndarray, target: np.ndarray) -> list[tuple[Fraction, Fraction]]:
    return list(zip(found.flat, target.flat, strict=True))


def _equal(found: Any, target: Any) -> bool:
    """Equal but for floating-point noise."""
    if not isinstance(target, np.ndarray):
        return bool(found == target)
    return found.shape == target.shape and all(_same(*pair) for pair in _pairs(found, target))


def _rounded(found: Any, target: Any) -> bool:
    if not isinstance(target, np.ndarray) or found.shape != target.shape:
        return False
    return all(_same(*pair) or _rounds_to(*pair) for pair in _pairs(found, target))


def _same(found: Fraction, target: Fraction) -> bool:
    noise = 1e-10 if target.denominator == 1 else 1e-7  # a float32 has seven digits
    return abs(found - target) <= (noise * abs(target) if target else 1e-12)


def _rounds_to(found: Fraction, target: Fraction) -> bool:
    if target.denominator == 1:
        return False
    leading = math.floor(math.log10(abs(target)))
    units = (Fraction(10) ** (leading + 1 - digits) for digits in range(_DIGITS, 9))
    return any(found % unit == 0 and abs(found - target) <= unit / 2 for unit in units)


def _is_close(found: Fraction, target: Fraction) -> bool:
    is_decimal = 10**8 % found.denominator == 0
    return target.denominator > 1 and is_decimal and abs(found - target) <= _CLOSE * abs(target)


def _difference(found: Any, target: Any) -> str:
    """What can be said of a wrong answer without giving the right one away."""
    if isinstance(target, set):
        return _set_difference(found, target)
    if not isinstance(target, np.ndarray):
        return ""
    if found.shape != target.shape:
        shapes = f"The answer is {describe(target.shape)}, and yours is {describe(found.shape)}."
        return shapes + (" Is a comma missing?" if found.size < target.size else "")
    off = {
        place: pair
        for place, pair in enumerate(_pairs(found, target), start=1)
        if not (_same(*pair) or _rounds_to(*pair))
    }
    if all(_is_close(*pair) for pair in off.values()):
        return "That is close. If you rounded, keep three significant digits, or give a fraction."
    if _rounded(np.asarray(-found), target):
        return "The size is right, but the sign is not."
    if len(off) < target.size:
        where = f", starting with entry {min(off)}" if target.ndim == 1 else ""
        return f"Partly right: look again at {len(off)} of the {target.size} entries{where}."
    return ""


def _set_difference(found: set[int], target: set[int]) -> str:
    remarks = []
    if extra := sorted(found - target):
        remarks.append(f"Look again at {', '.join(f'({k})' for k in extra)}.")
    if missing := len(target - found):
        remarks.append(f"{missing} {'equation is' if missing == 1 else 'equations are'} missing.")
    return " ".join(remarks)
