"""A remedy is worded for whoever will follow it: in Python, or at the command line."""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

_IN_SHELL = ContextVar("in_shell", default=False)


@dataclass(frozen=True)
class Advice:
    """Both wordings. Put into a message, it becomes the one that suits the reader."""

    python: str
    shell: str

    def __str__(self) -> str:
        return self.shell if is_in_shell() else self.python


def option(name: str) -> Advice:
    """An argument that is also a flag."""
    return Advice(name, shell=f"--{name}")


def is_in_shell() -> bool:
    return _IN_SHELL.get()


@contextmanager
def in_shell(shell: bool = True) -> Iterator[None]:
    token = _IN_SHELL.set(shell)
    try:
        yield
    finally:
        _IN_SHELL.reset(token)


def warn(message: str) -> None:
    """Warn, pointing at the caller's line and not at ours."""
    level, frame = 1, inspect.currentframe()
    while frame and Path(frame.f_code.co_filename).is_relative_to(Path(__file__).parents[1]):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, RuntimeWarning, stacklevel=level)
