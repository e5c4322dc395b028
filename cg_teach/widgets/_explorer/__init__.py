"""The Explorer: CG's path over the contours of its quadratic."""

import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Self

import traitlets

from cg_teach.problems import shewchuk
from cg_teach.solver import steepest_descent
from cg_teach.trace import Trace
from cg_teach.widgets._shared.base import require_small
from cg_teach.widgets._shared.plane import PlaneWidget
from cg_teach.widgets._shared.recording import recording

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Each layer's name in the menu. Steepest descent has a button of its own.
_LAYERS = {
    "arrows": "Arrows for $r$ and $d$",
    "steepest": "",
    "checks": "Checks of (9), (17), (35)",
    "algorithm": "The algorithm, line by line",
    "stretch": "Stretch into circles",
    "editor": "Type $A$, $b$ and $x_0$",
    "presets": "Presets",
}
_SHEWCHUK = {name: part.tolist() for name, part in shewchuk()._asdict().items()}
_PRESETS = {
    "Shewchuk": _SHEWCHUK,
    "Round": {"A": [[4, 0], [0, 4]], "b": [8, -8], "x0": [-2, -1]},
    "Narrow": {"A": [[2, 4], [4, 20]], "b": [-4, -32], "x0": [-3, -0.5]},
    "Eigenvector": {**_SHEWCHUK, "x0": [-2, 0]},
    "Saddle": {"A": [[2, 0], [0, -1]], "b": [1, 1], "x0": [-2, 0]},
}
_NUMBERS_PER_STEP = 15  # x, r, d, α, β, and the sides of three equations


class Explorer(PlaneWidget):
    """CG on a 2 × 2 system, drawn over its contours, to step through and to drag.

    :param A: a symmetric matrix. With no A and no b, the system is Shewchuk's.
    :param b: the right-hand side.
    :param x0: the starting point; zero by default.
    :param layers: what to show at first, from ``"arrows"``, ``"steepest"``, ``"stretch"``,
        ``"algorithm"``, ``"checks"``, ``"editor"`` and ``"presets"``.
    :param step: how many steps have been taken when the picture opens.

    The traits ``A``, ``b``, ``x0``, ``step`` and ``layers`` follow the picture, and setting one
    redraws it.
    """

    _script = "_explorer/explorer.js"
    _styles = ("_shared/plane.css", "_explorer/explorer.css")

    step = traitlets.CInt(0, min=0).tag(sync=True)
    layers: Any = traitlets.Any().tag(sync=True)
    _line = traitlets.List([0, 0]).tag(sync=True)  # a step, and how many of its lines have run
    _stretch = traitlets.Float(0).tag(sync=True)
    _subject = traitlets.Unicode("cg").tag(sync=True)  # the run that arrows and panels follow
    _menu = traitlets.List([item for item in _LAYERS.items() if item[1]]).tag(sync=True)
    _presets = traitlets.Dict(_PRESETS).tag(sync=True)
    _overlays: Any = traitlets.List().tag(sync=True)

    def __init__(
        self,
        A: Any = None,
        b: Any = None,
        x0: Any = None,
        *,
        layers: Iterable[str] = (),
        step: int = 0,
        **kwargs: Any,
    ) -> None:
        self._traces: dict[str, Trace] = {}
        super().__init__(A, b, x0, layers=layers, step=step, **kwargs)

    @traitlets.validate("layers")
    def _known_layers(self, proposal: Any) -> list[str]:
        given = proposal.value
        layers = [given] if isinstance(given, str) else list(given or ())
        for layer in layers:
            if layer not in tuple(_LAYERS):
                raise ValueError(f"There is no layer {layer!r}. Choose from {', '.join(_LAYERS)}.")
        return layers

    def overlay(self, trace: Trace, label: str | None = None) -> Self:
        """Draw another 2-D run, make the indicators judge it, and return the Explorer.

        The run is a recording: it keeps its own start, and is hidden while A or b is changed.
        It replaces an earlier run with the same label.
        """
        if not isinstance(trace, Trace):
            raise TypeError(f"overlay needs a Trace, such as what_if(A, b), not {type(trace)}.")
        if len(trace.b) != 2 or not trace.has_vectors:
            raise ValueError('overlay needs a run with two unknowns, recorded with keep="all".')
        label = trace.method if label is None else str(label)
        traces = {**self._traces, label: trace}
        require_small(
            _NUMBERS_PER_STEP * sum(run.steps for run in traces.values()),
            "Record fewer steps with maxiter, or draw the run with plots.contours.",
        )
        home = {"A": self.A, "b": self.b, "x0": self.x0}
        run = {"id": f"overlay {label}", "label": label, "home": home, **recording(trace)}
        with self.hold_sync():
            self._overlays = [*(old for old in self._overlays if old["label"] != label), run]
            self._subject = run["id"]
        self._traces = traces
        return self

    def _draw(self, figure: "Figure") -> None:
        from .still import draw

        runs = {"cg": ("CG", self._quiet_trace())}
        for run in self._overlays:
            trace = self._traces[run["label"]]
            if (self.A, self.b) in [(system["A"], system["b"]) for system in (run, run["home"])]:
                runs[run["id"]] = run["label"], trace
        if "steepest" in self.layers:
            with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
                trace = steepest_descent(self.A, self.b, self.x0)
            runs["steepest descent"] = "Steepest descent", trace
        subject = runs.get(self._subject, runs["cg"])
        stretch = self._stretch if "stretch" in self.layers else 0
        draw(figure, list(runs.values()), subject, self.step, self.layers, stretch)
