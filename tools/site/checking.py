"""What Python does in the reader's browser: run an answer, and hand it to the course's checker."""

import contextlib
import io
import json
import linecache
import traceback
from typing import Any

import numpy as np

import cg_teach as ct
from cg_teach.exercises import _running
from cg_teach.exercises._errors import said
from cg_teach.exercises._feedback import Feedback, quote, wrong
from cg_teach.exercises._patience import OutOfPatience, time_limit

FILE = "<your code>"
LONGEST_PRINTOUT = 4000
ENDLESS = "Can the loop's condition ever turn false? Give the loop a largest number of steps."
INDENTING = "Indent the lines under a `def`, `for` or `if` by four more spaces than that line."
SPELLING = "Look on that line and the one above for a missing colon, bracket, `*` or `@`."


class Printout(io.StringIO):
    """Keeps the start of what is printed, since an endless loop prints without end."""

    def write(self, text: str) -> int:
        super().write(text[: max(0, LONGEST_PRINTOUT - self.tell())])
        return len(text)


def check(name: str, text: str, variable: str = "") -> str:
    """`text` is code that defines `variable`, or else the answer itself. The verdict is JSON."""
    with contextlib.redirect_stdout(Printout()) as printed:
        try:
            feedback = ct.exercises.check(name, _run(text, variable) if variable else text)
        except _running.Stopped as stop:
            feedback = stop.feedback
    outcome = {"passed": bool(feedback.passed), "attempted": feedback.attempted}
    return json.dumps({**outcome, **feedback._parts(), "printed": printed.getvalue()})


def _run(code: str, variable: str) -> Any:
    """Do what a notebook does with the cell, down to its line that checks."""
    if not code.strip():
        return ...
    # The checker quotes the line at fault, and looks for it here.
    linecache.cache[FILE] = (len(code), None, code.splitlines(keepends=True), FILE)
    scope = {"__name__": "__main__", "np": np, "ct": ct}
    try:
        with time_limit(_running.PATIENCE):
            exec(compile(code, FILE, "exec"), scope)
    except BaseException as error:
        raise _running.Stopped(_explain(error)) from None
    if variable not in scope:
        advice = "Keep the `def` line as the exercise gives it, at the left margin."
        raise _running.Stopped(wrong(f"Your code does not define `{variable}`.", advice))
    return scope[variable]


def _explain(error: BaseException) -> Feedback:
    if isinstance(error, SyntaxError):
        hint = INDENTING if isinstance(error, IndentationError) else SPELLING
        return wrong(
            f"Python cannot read {_line(error.lineno)}\n\nIt says {quote(error.msg)}", hint
        )
    frames = traceback.walk_tb(error.__traceback__)
    numbers = [number for frame, number in frames if frame.f_code.co_filename == FILE]
    where = _line(numbers[-1] if numbers else None)
    if isinstance(error, OutOfPatience):
        what = f"Your code was still running after {_running.PATIENCE:g} seconds"
        return wrong(f"{what}, and was stopped at {where}", ENDLESS)
    missing = isinstance(error, ImportError)
    hint = "This page has NumPy and no other library, and the exercise needs no other."
    return wrong(f"Python stopped at {where}\n\nIt says {quote(said(error))}", hint * missing)


def _line(number: int | None) -> str:
    if not number:
        return "your code."
    source = linecache.getline(FILE, number)
    return f"line {number}" + (f":\n\n{quote(source)}" if source.strip() else ".")
