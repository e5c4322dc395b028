"""The one part of the display that a result knows about."""

from collections.abc import Callable
from importlib import import_module
from typing import ClassVar


def writer(name: str) -> Callable[..., str]:
    """Load "module.function" from this folder, so that no result imports its own display."""
    module, function = name.split(".")
    return getattr(import_module(f"{__package__}.{module}"), function)


class Displayed:
    """A result that is typeset in a notebook and plain in a terminal."""

    _shown_by: ClassVar[str]

    def __repr__(self) -> str:
        return writer(self._shown_by)(self, typeset=False)

    def _repr_markdown_(self) -> str:
        return writer(self._shown_by)(self, typeset=True)
