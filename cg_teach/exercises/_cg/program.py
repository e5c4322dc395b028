"""Call a student's CG the way it was written, and get x after a given number of steps."""

import contextlib
import dis
import inspect
import itertools
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from cg_teach.exercises._errors import SHAPES, STAR, places, said
from cg_teach.exercises._feedback import describe, quote, show, wrong
from cg_teach.exercises._patience import OutOfPatience
from cg_teach.exercises._running import Stopped, attempt, require_function, with_star_as_at

from .results import Finder
from .signature import Signature

_FORMS = "plain vectors", "vectors as columns", "A as a function"
_PLENTY = 100  # steps, for a system of four unknowns
_GIVING_UP = re.compile(r"(?i)conver|iter|steps")


class System(NamedTuple):
    A: np.ndarray
    b: np.ndarray
    x0: np.ndarray
    M: np.ndarray  # the identity, for plain CG


class Program:
    """A student's function, with what has been learnt about how to call it."""

    def __init__(self, function: Any, *, preconditioned: bool) -> None:
        require_function(function)
        self.function, self.preconditioned = function, preconditioned
        self.order = ("A", "b", "x0", "steps", *["M"] * preconditioned)
        self.signature = Signature(function, self.order)
        roles = (self.signature.roles.get(p.name) for p in self.signature.parameters)
        #: Whether its arguments are in the order of the exercise.
        self.is_as_set = tuple(roles)[: len(self.order)] == self.order
        #: A generator that its caller must stop.
        self.is_endless = "steps" not in self.signature
        if self.is_endless and not inspect.isgeneratorfunction(function):
            raise Stopped(
                wrong(
                    "Your function has no limit on its steps, and the checker needs one to look "
                    "at x₁, x₂, … in turn.",
                    "Add an argument `steps`, and return x after at most that many: loop with "
                    "`for i in range(steps):`, and keep your stopping test inside the loop.",
                )
            )
        self.changed_arguments: list[str] = []
        #: The line at which it raises an error on running out of steps, or 0.
        self.gives_up_at = 0
        self.form, self._finder = _FORMS[0], Finder()

    def settle(self, system: System, iterates: np.ndarray) -> bool:
        """Choose the form of input that gives CG's x₂, and say so; or else one that gives any."""
        working, failures = [], []
        for form in _FORMS:
            try:
                x2 = self._try(form, system, iterates)
            except Stopped as stopped:
                if isinstance(stopped.cause, OutOfPatience) or not stopped.feedback.attempted:
                    raise
                failures.append(stopped)
            else:
                if np.allclose(x2, iterates[2], atol=1e-5):
                    return True
                working.append(form)
        if not working:
            self.form = _FORMS[0]
            raise failures[0]
        self._try(working[0], system, iterates)
        return False

    def _try(self, form: str, system: System, iterates: np.ndarray) -> np.ndarray:
        self.form, self._finder, self.gives_up_at = form, Finder(), 0
        try:
            self.x(system, 1, iterates[1:3])
        except Stopped as stopped:
            if not (line := _raised_on_purpose(stopped.cause)):
                raise
            if not _GIVING_UP.search(said(stopped.cause)):  # type: ignore[arg-type]
                self._result(system, _PLENTY)  # if it raises even so, the limit is not the reason
            self.gives_up_at = line
            self.x(system, 1, iterates[1:3])
        return self.x(system, 2, iterates[2:3])

    def x(self, system: System, steps: int, likely: np.ndarray) -> np.ndarray:
        """Its x after at most this many steps. `likely` helps to tell x from other vectors."""
        result = self._result(system, steps)
        x = self._finder.find(result, system.x0, likely)
        if x is not None:
            return x
        wanted = f"and x is {describe(system.b.shape)}."
        if not isinstance(result, np.ndarray) or result.shape == system.b.shape:
            what = f"Your function returns {show(result)}, {wanted}"
            advice = (
                "Return x, as real numbers, even when the steps run out. More may come with it."
            )
        else:
            what = f"Your result has the wrong shape: it is {describe(result.shape)}, {wanted}"
            advice = SHAPES
        mended = with_star_as_at(self._invoke, (*system, steps))
        if Finder().find(mended, system.x0, likely) is None:
            raise Stopped(wrong(what, advice))
        remedy = (
            "Write `A @ d` for a matrix times a vector and `r @ r` for rᵀr. "
            "Keep `*` for a number times a vector, as in `alpha * d`."
        )
        raise Stopped(wrong(what, STAR, remedy))

    def reading(self) -> str:
        """How its arguments were understood, if that is not as the exercise gives them."""
        words = {"x0": "x₀", "steps": "the most steps to take", "size": "the number of unknowns"}
        given = [
            f"{words.get(role, role)} as {quote(name)}"
            for name, role in self.signature.roles.items()
            if role in (*self.order, "size") and role != name and not self.is_as_set
        ]
        given += [self.form] * (self.form != _FORMS[0])
        return f"The checker passed {', '.join(given)}." if given else ""

    def _result(self, system: System, steps: int) -> Any:
        try:
            result, changed = attempt(self._invoke, (*system, steps))
        except Stopped as stopped:
            if not self.gives_up_at or _raised_on_purpose(stopped.cause) != self.gives_up_at:
                raise
            frames = places(stopped.cause)  # type: ignore[arg-type]
            return {name: v for frame, _ in frames for name, v in frame.f_locals.items()}
        self.changed_arguments += [self.signature.name(System._fields[k]) for k in changed]
        return result

    def _invoke(self, A: Any, b: np.ndarray, x0: np.ndarray, M: np.ndarray, steps: int) -> Any:
        start = x0.copy()
        if self.form == "vectors as columns":
            b, x0 = b[:, None], x0[:, None]
        if self.form == "A as a function":
            A = A.__matmul__
        values = {"A": A, "b": b, "x0": x0, "M": M, "steps": steps, "size": len(b)}
        positional, named = self.signature.arguments(values)
        result = self.function(*positional, **named)
        if not inspect.isgenerator(result):
            return result
        return _last(result, start, steps if self.is_endless else None)


def _last(yielded: Iterator[Any], x0: np.ndarray, steps: int | None) -> Any:
    """What a generator yields last, or after this many steps. It may begin by yielding x₀."""
    last: Any = []
    with contextlib.suppress(StopIteration):
        last = next(yielded) if steps != 0 else last
        first = Finder().find(last, x0, x0[None])
        more = steps and steps - (not np.array_equal(first, x0))  # type: ignore[arg-type]
        for last in itertools.islice(yielded, more):  # noqa: B007
            pass
    return last


def _raised_on_purpose(error: BaseException | None) -> int:
    """The line of the student's own `raise` or `assert`, or 0 for any other error."""
    if not isinstance(error, Exception) or not places(error):
        return 0
    frame, line = places(error)[-1]
    return line if dis.opname[frame.f_code.co_code[frame.f_lasti]] == "RAISE_VARARGS" else 0
