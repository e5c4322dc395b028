"""The stills of Choose α and Choose β: the number now chosen, and the answer only once found."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cg_teach._display.palette import LIGHT
from cg_teach.plots._bowl import Bowl
from cg_teach.trace import Trace
from cg_teach.widgets._shared.still import arrow_scale, draw_arrow, draw_bowl, draw_line

Curve = tuple[str, str, np.ndarray]  # its title, its colour, and its heights


def draw_alpha(figure: Figure, run: Trace, alpha: float, found: bool) -> None:
    A, b, x0, r0 = run.A, run.b, run.x[0], run.r[0]
    bowl, charts = _stage(figure, run, needs=1)
    if not charts:
        return
    best = run.alpha[0]
    values = _values(0, 1.55 * best, alpha)
    x1 = x0 + values[:, None] * r0
    r1 = b - x1 @ A
    draw_line(bowl, x1[[0, -2]], color=LIGHT["d"], linewidth=0.7)
    draw_line(bowl, [x0, x1[-1]], color=LIGHT["d"], marker="o", linewidth=2.5, gid="step")
    bowl.add("$x_1$", x1[-1], LIGHT["d"])
    draw_arrow(bowl, x1[-1], arrow_scale(bowl, r1[-1]) * r1[-1], "$r_1$", LIGHT["r"])
    f = np.sum((x1 @ A / 2 - b) * x1, axis=1)
    curves = [("height of the bowl", LIGHT["x"], f), ("$r_0^T r_1$", LIGHT["r"], r1 @ r0)]
    _chart(charts, "α", values, curves, best, "(11)", found)


def draw_beta(figure: Figure, run: Trace, beta: float, found: bool) -> None:
    bowl, charts = _stage(figure, run, needs=2)
    if not charts:
        return
    A, x1, r1, d0, best = run.A, run.x[1], run.r[1], run.d[0], run.beta[1]
    values = _values(-2.5 * best, 2.5 * best, beta)
    d1 = r1 + values[:, None] * d0
    x2 = x1 + (d1 @ r1 / np.sum(d1 @ A * d1, axis=1))[:, None] * d1
    draw_line(bowl, run.x[:2], color=LIGHT["x"], marker="o", linewidth=2.5)
    draw_line(bowl, [x1, x2[-1]], color=LIGHT["d"], marker="o", linewidth=1, gid="step")
    bowl.add("$x_1$", x1, LIGHT["x"])
    bowl.add("$x_2$", x2[-1], LIGHT["x"])
    scale = 0.6 * run.alpha[1]
    draw_arrow(bowl, x1, scale * d1[-1], "$d_1$" if beta else "$d_1 = r_1$", LIGHT["d"])
    if beta:
        draw_arrow(bowl, x1, scale * r1, "$r_1$", LIGHT["r"])
    miss = np.hypot(*(x2 - np.linalg.solve(A, run.b)).T)
    curves = [
        ("distance from $x_2$ to the solution", LIGHT["x"], miss),
        ("$d_0^T A d_1$", LIGHT["d"], d1 @ A @ d0),
    ]
    _chart(charts, "β", values, curves, best, "(18), (35)", found)


def _stage(figure: Figure, run: Trace, needs: int) -> tuple[Bowl, list[Axes]]:
    """The plane, and beside it two charts if the run is long enough to leave a choice."""
    mosaic = "pa;pb" if run.steps >= needs else "p"
    plane, *charts = figure.subplot_mosaic(mosaic).values()
    bowl = draw_bowl(plane, run.A, run.b, run.x)
    bowl.add("$x_0$", run.x[0], LIGHT["x"])
    plane.plot(*run.x[0], "o", color=LIGHT["x"], zorder=4)
    return bowl, charts


def _values(low: float, high: float, chosen: float) -> np.ndarray:
    """Where to sample the curves, and last the value that is chosen."""
    chosen = float(np.clip(chosen, -1e9 * high, 1e9 * high))
    return np.append(np.linspace(min(low, chosen), max(high, chosen), 201), chosen)


def _chart(
    charts: list[Axes],
    name: str,
    values: np.ndarray,
    curves: list[Curve],
    best: float,
    formula: str,
    found: bool,
) -> None:
    marked = found or np.isclose(values[-1], best, rtol=1e-9, atol=0)
    for ax, (title, colour, heights) in zip(charts, curves, strict=True):
        ax.plot(values[:-1], heights[:-1], color=colour)
        ax.plot(values[-1], heights[-1], "o", color=colour)
        ax.set_title(title, loc="left", fontsize="medium", color=colour)
        if marked:
            ax.axvline(best, color="0.4", linestyle="--", linewidth=0.8)
    charts[0].tick_params(labelbottom=False)
    charts[1].axhline(0, color="0.5", linewidth=0.8)
    answer = f";  by {formula}, {best:.3g}" if marked else ""
    charts[1].set_xlabel(f"{name} = {values[-1]:.3g}{answer}")
