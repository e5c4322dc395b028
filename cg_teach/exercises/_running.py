"""Call a student's function, and turn whatever goes wrong into feedback."""

import contextlib
import copy
import dataclasses
import dis
import inspect
import io
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from numbers import Number
from typing import Any

import numpy as np

from ._errors import endless, explain
from ._feedback import Feedback, is_blank, not_attempted, quote, show, wrong
from ._patience import OutOfPatience, time_limit

PATIENCE = 5.0  # seconds of processor time for one call

_CONSTANT = re.compile(r"(?i)tol|(?<!st)eps|^(pi|inf|nan)$")  # these do no harm outside a function


class Stopped(Exception):
    """A call gave no result to compare, for the reason in ``feedback``."""

    def __init__(self, feedback: Feedback, cause: BaseException | None = None) -> None:
        self.feedback = feedback
        self.cause = cause


def call(function: Any, arguments: Sequence[Any], hint: str = "") -> tuple[Any, list[str]]:
    """Call on copies of the arguments; give the result and the names of those it changed."""
    _require_arguments(function, arguments)
    result, changed = attempt(function, arguments, hint)
    names = parameter_names(function, len(arguments))
    return result, [names[place] for place in changed]


def attempt(function: Any, arguments: Sequence[Any], hint: str = "") -> tuple[Any, list[int]]:
    """The same for a function that is known to take them, with places instead of names."""
    copies = copy.deepcopy(arguments)
    try:
        with quiet() as printed, time_limit(PATIENCE):
            result = _finish(function(*copies))
    except OutOfPatience as error:
        raise Stopped(endless(error, PATIENCE), error) from None
    except (Exception, SystemExit) as error:
        star_fits = isinstance(error, ValueError | TypeError) and (
            with_star_as_at(function, arguments) is not None
        )
        raise Stopped(explain(error, hint, star_fits=star_fits), error) from None
    if is_blank(result):
        raise Stopped(not_attempted())
    if result is None:
        prints = " Printing a result does not return it." if printed.tell() else ""
        advice = "Does every path through it end in a `return` with a value?"
        raise Stopped(wrong(f"Your function returns `None`.{prints}", advice))
    return result, [k for k, before in enumerate(arguments) if _changed(before, copies[k])]


def _finish(result: Any) -> Any:
    return list(result) if inspect.isgenerator(result) else result


class _StarIsAt(np.ndarray):
    def __mul__(self, other: Any) -> Any:
        return self @ other if self.size > 1 and np.size(other) > 1 else np.multiply(self, other)

    def __rmul__(self, other: Any) -> Any:
        return other @ self if self.size > 1 and np.size(other) > 1 else np.multiply(other, self)


def with_star_as_at(function: Any, arguments: Sequence[Any]) -> Any:
    """Try a remedy before hinting at it: the result if `*` between arrays meant `@`, or None."""
    copies = (v.view(_StarIsAt) if type(v) is np.ndarray else v for v in copy.deepcopy(arguments))
    with contextlib.suppress(Exception, SystemExit, OutOfPatience), quiet(), time_limit(PATIENCE):
        return _finish(function(*copies))
    return None


def parameter_names(function: Callable[..., Any], count: int) -> list[str]:
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # built in
        parameters = {}.values()
    names = [p.name for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    return (names + [f"argument {k + 1}" for k in range(len(names), count)])[:count]


def mention_leftovers(feedback: Feedback, function: Any) -> Feedback:
    """In a notebook, a forgotten line is no error if an earlier cell has used the same name."""
    if feedback.passed or not feedback.attempted or not inspect.isfunction(function):
        return feedback
    read = {step.argval for step in dis.get_instructions(function) if step.opname == "LOAD_GLOBAL"}
    values = function.__globals__
    numbers = (name for name in read if isinstance(values.get(name), np.ndarray | Number))
    names = sorted(name for name in numbers if not _CONSTANT.search(name))
    if not names:
        return feedback
    verdict, _, rest = feedback.message.partition(". ")
    remark = (
        f"Your function takes {', '.join(map(quote, names))} from another cell, or from a line "
        "outside it. Use only its arguments, and what it computes from them."
    )
    return dataclasses.replace(feedback, message=f"{verdict}. {remark}\n\n{rest}")


def changed_argument(name: str) -> Feedback:
    return wrong(
        f"Your function changes its argument {quote(name)} in place, so the caller loses it.",
        "`v = u` gives one array a second name, and `v += w` then changes both.",
        "Start from `v = u.copy()`, or write `v = v + w`, which makes a new array.",
    )


@contextlib.contextmanager
def quiet() -> Iterator[io.StringIO]:
    """Hold back prints and warnings, which a checker's many calls would repeat."""
    with (
        contextlib.redirect_stdout(io.StringIO()) as printed,
        contextlib.redirect_stderr(io.StringIO()),
        warnings.catch_warnings(action="ignore"),
        np.errstate(all="ignore"),
    ):
        yield printed


def require_function(function: Any) -> None:
    if is_blank(function) or _is_empty(function):
        raise Stopped(not_attempted())
    if not callable(function):
        advice = "Give the checker the function's name, with no brackets after it."
        raise Stopped(wrong(f"{show(function)} is not a function.", advice))


def _require_arguments(function: Any, arguments: Sequence[Any]) -> None:
    require_function(function)
    try:
        inspect.signature(function).bind(*arguments)
    except TypeError as error:
        what = f"Your function must take {len(arguments)} argument(s): {quote(str(error))}."
        raise Stopped(wrong(what, "Keep the `def` line as the exercise gives it.")) from None
    except ValueError:
        pass  # a built-in function need not have a signature


def _is_empty(function: Any) -> bool:
    """Whether the body is nothing but ``pass``, ``...`` or a docstring."""
    return inspect.isfunction(function) and all(
        step.opname in ("RESUME", "NOP", "RETURN_VALUE")
        or (step.opname.endswith("_CONST") and step.argval is None)
        for step in dis.get_instructions(function)
    )


def _changed(before: Any, after: Any) -> bool:
    return isinstance(before, np.ndarray) and not np.array_equal(before, after)
