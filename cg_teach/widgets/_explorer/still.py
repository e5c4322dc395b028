"""The Explorer's still picture: the same step, runs, layers and stretch as the live one."""

from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from cg_teach._display.palette import LIGHT
from cg_teach._run.arithmetic import dense, to_floats
from cg_teach._verify.rounding import cancelled
from cg_teach.equations import equation
from cg_teach.plots._bowl import Bowl
from cg_teach.trace import Trace
from cg_teach.widgets._shared.facts import ALGORITHM, CHECKED
from cg_teach.widgets._shared.recording import recording
from cg_teach.widgets._shared.still import arrow_scale, draw_arrow, draw_bowl, draw_line

Run = tuple[str, Trace]

_MOST_STEPS = 200
_FAR = 1e100
_WORDS = {True: "✓ holds", False: "✗ fails", None: "–"}


def draw(
    figure: Figure, runs: list[Run], subject: Run, step: int, layers: list[str], stretch: float
) -> None:
    """The first of the runs is CG's own."""
    cg = runs[0][1]
    step = min(step, max(trace.steps for _, trace in runs))
    panel = _panel(cg, subject, step, layers)
    axes = figure.subplots(
        1, 1 + bool(panel), squeeze=False, width_ratios=[5, 3][: 1 + bool(panel)]
    )
    if panel:
        axes[0, 1].set_axis_off()
        size = min(10, 110 / len(panel))
        axes[0, 1].text(0, 1, "\n".join(panel), va="top", size=size, linespacing=1.9)

    ax, S = axes[0, 0], _stretching(dense(cg.A), stretch)
    back = np.linalg.inv(S)
    paths = [to_floats(trace.x[: _MOST_STEPS + 1]).clip(-_FAR, _FAR) @ S for _, trace in runs]
    bowl = draw_bowl(ax, back @ cg.A @ back, back @ cg.b, np.vstack([x[:20] for x in paths]))
    dashes = cycle(["-.", (0, (2, 2)), (0, (6, 2))])
    for (label, trace), x in zip(runs, paths, strict=True):
        steepest = trace.method == "steepest descent"
        colour = LIGHT["x"] if trace is cg else LIGHT["steepest"] if steepest else "0.15"
        style = "-" if trace is cg else "--" if steepest else next(dashes)
        look = {"color": colour, "zorder": 3 + (trace is cg)}
        draw_line(bowl, x[step:], linestyle=":", linewidth=1.2, **look)
        name = label.replace("$", r"\$")
        draw_line(bowl, x[: step + 1], linestyle=style, marker="o", ms=4, label=name, **look)
        if trace is subject[1]:
            for i, point in enumerate(x[: min(step, 3) + 1]):
                bowl.add(f"$x_{i}$", point, colour)
    _arrows(bowl, subject[1], S, step, layers, stretch)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, fontsize="small", frameon=False)
    ax.set_xlabel(f"after {step} step{'s' * (step != 1)}")
    if stretch:
        ax.set(xticks=[], yticks=[])


def _stretching(A: np.ndarray, amount: float) -> np.ndarray:
    """The map that keeps areas, and at amount = 1 turns the ellipses of A into circles."""
    values, vectors = np.linalg.eigh(A)
    if not amount or values[0] <= 0:
        return np.eye(2)
    return vectors * (values / np.sqrt(values.prod())) ** (amount / 2) @ vectors.T


def _arrows(
    bowl: Bowl, trace: Trace, S: np.ndarray, step: int, layers: list[str], stretch: float
) -> None:
    stuck = trace.stop == "indefinite" and step >= trace.steps
    i = min(step, trace.steps - trace.converged)
    if i < 0 or not (stuck or {"arrows", "stretch"} & set(layers)):
        return
    x, r, d = (to_floats(part[i]).clip(-_FAR, _FAR) @ S for part in (trace.x, trace.r, trace.d))
    with_r, scale = "arrows" in layers and not stretch, arrow_scale(bowl, r, d)
    same = with_r and np.array_equal(r, d)
    draw_arrow(bowl, x, scale * d, f"$d_{{{i}}}" + f" = r_{{{i}}}" * same + "$", LIGHT["d"])
    if with_r and not same:
        draw_arrow(bowl, x, scale * r, f"$r_{{{i}}}$", LIGHT["r"])


def _panel(cg: Trace, subject: Run, step: int, layers: list[str]) -> list[str]:
    """The lines of text beside the picture."""
    lines = []
    if "checks" in layers:
        lines += _checks(*subject, step)
    if "algorithm" in layers:
        lines += ["$d_0 = r_0 = b - A x_0$", *(f"({k})  ${equation(k).latex}$" for k in ALGORITHM)]
    if "editor" in layers:
        A, b, x0 = ("; ".join(_row(row) for row in np.atleast_2d(m)) for m in (cg.A, cg.b, cg.x[0]))
        lines += [f"$A$ = [{A}]", f"$b$ = ({b})", f"$x_0$ = ({x0})"]
    return lines


def _row(values: np.ndarray) -> str:
    return ", ".join(f"{value:.3g}" for value in values)


def _checks(label: str, trace: Trace, step: int) -> list[str]:
    """As in indicator.js, they stop short of a residual that is zero but for rounding."""
    zero = cancelled(trace.residual_norms, float(np.finfo(float).eps))
    zero[1:] |= trace.method == "cg" and not trace.preconditioned
    real = max(1, int(zero.argmax())) if zero.any() else trace.steps
    i = min(step, real) - 1
    lines = [f"Checking {label[:20]}".replace("$", r"\$") + f" at $i = {i}$" * (i >= 0)]
    checks = recording(trace)["checks"]
    for k in CHECKED:
        word = _WORDS[checks[str(k)][i]["holds"]] if i >= 0 else ""
        lines.append(f"({k})  ${equation(k).latex}$   {word}")
    return lines
