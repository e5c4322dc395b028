"""The derivation map: what follows from what, and what fails when an assumption does."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from functools import cache
from typing import TYPE_CHECKING, Any

import traitlets

from cg_teach import equations as table
from cg_teach._display.formats import plain, prose
from cg_teach._display.palette import LIGHT
from cg_teach._verify.checks import _formulas
from cg_teach.widgets._shared.base import Widget

from .layout import assumption, lay_out, parts
from .runs import SWITCHES, outcomes, setting
from .typeset import mathtext, typeset

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LANDMARKS = (11, 18, 25, 30, 32, 35)


class DerivationMap(Widget):
    """All 35 equations, what follows from what, and four switches that break an assumption.

    The numbers come from :func:`~cg_teach.what_if` on :func:`~cg_teach.problems.four_by_four`.

    :param equation: the number of the equation that is picked.
    :param broken: the switches that are on: any of ``"alpha"`` (α × 3/2), ``"beta"`` (β × 1/2),
        ``"d0"`` (d₀ = (1, 0, 0, 0)) and ``"symmetry"`` (A[0][1] = 2).
    :param switches: False leaves the switches out, for a map that is only to be read. A clicker
        then goes from one result to the next.

    The first two are traits, which follow the reader's clicks and can be set from Python.
    """

    _script = "_derivation_map/map.js"
    _styles = ("_derivation_map/map.css",)

    equation = traitlets.Any(35).tag(sync=True)
    broken = traitlets.Any(()).tag(sync=True)
    _switches = traitlets.Bool(True).tag(sync=True)
    _map = traitlets.Dict().tag(sync=True)

    def __init__(
        self,
        *,
        equation: int = 35,
        broken: Sequence[str] = (),
        switches: bool = True,
        **kwargs: Any,
    ) -> None:
        super().__init__(
            equation=equation, broken=broken, _switches=bool(switches), _map=_whole_map(), **kwargs
        )

    @traitlets.validate("equation")
    def _read_equation(self, proposal: Any) -> int:
        return table.equation(proposal["value"]).number

    @traitlets.validate("broken")
    def _read_broken(self, proposal: Any) -> list[str]:
        given = proposal["value"]
        names = given if isinstance(given, list | tuple | set) else [given]
        if unknown := [name for name in names if name not in tuple(SWITCHES)]:
            raise ValueError(f"There is no switch {unknown[0]!r}. Choose from {list(SWITCHES)}.")
        return [switch for switch in SWITCHES if switch in names]

    def _draw(self, figure: "Figure") -> None:
        from matplotlib.patches import Rectangle

        layout = lay_out()
        size = 11  # points to the em
        figure.set_layout_engine("none")
        figure.set_size_inches(layout.width * size / 72, layout.height * size / 72)
        ax = figure.add_axes((0, 0, 1, 1), xlim=(0, layout.width), ylim=(layout.height, 0))
        ax.set_axis_off()
        for _, target, points in layout.lines:
            colour, width = (LIGHT["x"], 2) if target == self.equation else ("0.65", 1)
            ax.plot(*zip(*points, strict=True), color=colour, linewidth=width)
        for number in (*table.equation(self.equation).sources, self.equation):
            row = layout[number]
            corner = row.text - 0.3, row.y - row.height / 2
            edge = LIGHT["x"] if number == self.equation else "none"
            ax.add_patch(Rectangle(corner, row.end - row.text, row.height, fc="#e3eff7", ec=edge))
        for title, x, y in layout.headings:
            ax.text(x, y, title, size=9, weight="bold", color="0.35", va="center")
        verdicts = outcomes()[setting(self.broken)]["verdicts"]
        for eq, row, verdict in zip(table.EQUATIONS, layout.rows, verdicts, strict=True):
            mark = {"fails": "  ✗", "lost": "  (✓)"}.get(verdict["state"], "")
            colour = LIGHT["r"] if verdict["state"] == "fails" else "black"
            shape = {"definition": "s", "decision": "D", "step": "o"}[eq.kind]
            ax.plot(row.x, row.y, shape, markersize=14, color=colour, mfc="white", mew=0.7)
            ax.text(row.x, row.y, str(eq.number), size=8, ha="center", va="center_baseline")
            style: dict[str, Any] = {"size": size, "color": colour, "math_fontfamily": "cm"}
            ax.text(row.text, row.y + 0.25, mathtext(eq.latex) + mark, **style)


@cache
def _whole_map() -> dict[str, Any]:
    """Everything that the front end draws from. No switch changes it."""
    equations: list[dict[str, Any]] = [
        {
            "number": eq.number,
            "kind": eq.kind,
            "sources": eq.sources,
            "reason": prose(eq.reason),
            "latex": eq.latex,
            "sides": ["A x_4", "b"] if eq.number == 1 else _formulas(eq),
            "assumption": assumption(eq.number),
        }
        for eq in table.EQUATIONS
    ]
    whole = {
        "equations": equations,
        "switches": [[name, switch.label, switch.change] for name, switch in SWITCHES.items()],
        "layout": asdict(lay_out()),
        "parts": parts(),
        "landmarks": _LANDMARKS,
        "outcomes": outcomes(),
        **_typeset_all([text for eq in equations for text in [eq["latex"], *eq["sides"]]]),
    }
    # Six digits are more than is ever shown, and keep a saved page small.
    return json.loads(json.dumps(whole), parse_float=lambda text: float(f"{float(text):.6g}"))


def _typeset_all(texts: list[str]) -> dict[str, Any]:
    """The formulas by their LaTeX, sharing one numbered list of outlines."""
    outlines: dict[str, int] = {}
    formulas = {}
    for text in texts:
        formula = typeset(text)
        marks = [(outlines.setdefault(path, len(outlines)), *at) for path, *at in formula.marks]
        formulas[text] = {**asdict(formula), "marks": marks, "plain": plain(text)}
    return {"formulas": formulas, "outlines": list(outlines)}
