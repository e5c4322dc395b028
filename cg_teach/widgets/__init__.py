"""Interactive pictures that draw in the browser, and so work with or without a kernel.

Each is an ipywidget, and each has ``save_html(path)``.
"""

from importlib import import_module
from typing import Any

_MODULES = {
    "ChooseAlpha": "_choose",
    "ChooseBeta": "_choose",
    "DerivationMap": "_derivation_map",
    "Explorer": "_explorer",
    "Explorer3D": "_explorer_3d",
    "Flipbook": "_flipbook",
    "Orthogonality": "_orthogonality",
    "Spectrum": "_spectrum",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"There is no widget {name!r}. Choose from {', '.join(__all__)}.")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
