"""A Sphinx extension that tidies what autodoc makes of the package."""

import dataclasses
import inspect
import re
from typing import Any

from sphinx.application import Sphinx
from sphinx.util.inspect import stringify_signature

from cg_teach.widgets._shared.base import Widget

INDEXED = re.compile(r"\b([xerdαβλ])_(?:\{([^}]+)\}|([ijk\d])\b)")


def signature(app: Sphinx, what: str, name: str, thing: Any, *_: Any) -> tuple[str, None] | None:
    """A widget's own arguments, which traitlets hides; none for a result, which no user makes."""
    if what == "class" and issubclass(thing, Widget):
        _self, *arguments = inspect.signature(thing.__init__).parameters.values()
        return stringify_signature(inspect.Signature(arguments), show_annotation=False), None
    if what == "class" and dataclasses.is_dataclass(thing):
        return "", None
    return None


def lower_indices(
    app: Sphinx, what: str, name: str, thing: Any, options: Any, lines: list[str]
) -> None:
    """Docstrings write x_{i+1}, which suits a terminal."""
    lines[:] = [INDEXED.sub(r"\1\\ :sub:`\2\3`\\ ", line) for line in lines]


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-signature", signature)
    app.connect("autodoc-process-docstring", lower_indices)
