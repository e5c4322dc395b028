"""The course's own exercises, by name. Each lesson's file has a table, KEYS.

Students' notebooks call these names, so a name that has been released stays.
"""

import difflib
import pkgutil
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

from cg_teach.exercises._errors import said
from cg_teach.exercises._feedback import Feedback, not_attempted, quote, wrong


def check(name: str, answer: Any) -> Feedback:
    """Check an answer to one of the course's exercises.

    :param name: the exercise's name, as its cell gives it, such as ``"step-size"``.
    :param answer: the student's value or function. ``...`` means not attempted yet.
    """
    if not isinstance(name, str):
        raise TypeError('The name of the exercise comes first, as in check("step-size", answer).')
    if name not in keys():
        near = difflib.get_close_matches(name, keys(), n=1)
        remedy = f"Did you mean {near[0]!r}?" if near else "Keep the name that its cell gave."
        raise ValueError(f"There is no exercise called {name!r}. {remedy}")
    if isinstance(answer, str) and not answer.strip():  # an empty box on the site
        return not_attempted()
    # A traceback through a key would print the lines that hold the right answer.
    try:
        return keys()[name](answer)
    except KeyboardInterrupt:
        raise KeyboardInterrupt from None
    except Exception as error:
        return wrong(f"The checker could not read this answer. Python says {quote(said(error))}")


@cache
def keys() -> dict[str, Callable[[Any], Feedback]]:
    lessons = (import_module(f".{file.name}", __name__) for file in pkgutil.iter_modules(__path__))
    return {name: key for lesson in lessons for name, key in lesson.KEYS.items()}
