"""Run the Conjugate Gradient method step by step, and check every equation behind it.

The algorithm itself is in recurrence.py: start reading there.
"""

from importlib import import_module as _import_module
from sys import modules as _modules
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import recurrence as _recurrence
from . import trace as _trace
from .solver import cg, iterate, steepest_descent, what_if
from .trace import Step, Trace

if _TYPE_CHECKING:
    from . import exercises, plots, problems, widgets
    from ._reading import parse_matrix, read_matrix
    from ._verify.checks import Check, Report, check
    from ._verify.proofs import Proof, prove
    from .equations import Equation, equation

__version__ = "0.1.0"
__all__ = [
    "Check",
    "Equation",
    "Proof",
    "Report",
    "Step",
    "Trace",
    "cg",
    "check",
    "equation",
    "exercises",
    "iterate",
    "parse_matrix",
    "plots",
    "problems",
    "prove",
    "read_matrix",
    "steepest_descent",
    "what_if",
    "widgets",
]

# Students' copies of lesson 06 import the first of these names, and pickled traces the second.
_modules.update({"cg_teach._recurrence": _recurrence, "cg_teach._trace": _trace})

# Everything but the recorder loads on first use, so that importing costs little more than NumPy.
_HOMES = {
    "._verify.checks": ("Check", "Report", "check"),
    ".equations": ("Equation", "equation"),
    "._verify.proofs": ("Proof", "prove"),
    "._reading": ("parse_matrix", "read_matrix"),
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(_import_module(module, __name__), name)
    if name in __all__:
        return _import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
