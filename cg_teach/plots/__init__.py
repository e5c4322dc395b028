"""Matplotlib pictures of a run, in the widgets' colours.

Call :func:`contours` or :func:`convergence` again with the ``ax`` that it returned to lay a second
run over the first. Given an ``ax``, neither touches ``pyplot``.
"""

from __future__ import annotations

import io
import os
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from matplotlib.typing import ColorType
from PIL import Image

from cg_teach._display.palette import LIGHT
from cg_teach._display.tables import residual_lengths
from cg_teach._run.arithmetic import dense, to_floats
from cg_teach._verify.reference import independent_solution
from cg_teach.trace import Trace

from ._bowl import Bowl

if TYPE_CHECKING:
    import IPython.display

__all__ = ["animate", "contours", "convergence"]

_NAMED_STEPS = 6  # iterates that get a label; later ones only crowd the solution
_MARKED_STEPS = 60  # a longer convergence curve has no markers
_ANIMATED_STEPS = 30
_SMALLEST, _LARGEST = 1e-300, 1e250  # what a logarithmic axis can show, with its margins
_STEEPEST = {"color": LIGHT["steepest"], "linestyle": "--", "marker": "s"}
_OTHERS = (
    {"color": LIGHT["x"], "linestyle": "-", "marker": "o"},
    {"color": "#333333", "linestyle": "-.", "marker": "^"},
    {"color": "#a87900", "linestyle": ":", "marker": "D"},
    {"color": "#6a4fb3", "linestyle": (0, (6, 1, 1, 1, 1, 1)), "marker": "P"},
    {"color": "#7f8790", "linestyle": (0, (8, 2)), "marker": "X"},
)


def contours(
    trace: Trace, ax: Axes | None = None, *, arrows: bool = False, label: str | None = None
) -> Axes:
    """Draw the iterates of a 2-D run over the contours of its quadratic, and return the axes.

    The contours are those of the first run drawn on ``ax``. ``label`` names the run in the legend.
    ``arrows=True`` adds r_i and d_i at each iterate, both rescaled by one factor to fit the step.
    """
    x = _plane_iterates(trace)
    ax = ax or _new_axes()
    bowl = _bowl_of(ax)
    A, b = dense(trace.A), to_floats(trace.b)
    if bowl is None:
        bowl = Bowl(ax, A, b)
    bowl.mark_solution(A, b)
    line = _draw_run(ax, trace, x[:, 0], x[:, 1], label)
    bowl.obstacles.append(x)
    for i, point in enumerate(x[:_NAMED_STEPS]):
        bowl.add(f"$x_{i}$", point, line.get_color()).set_gid(f"{line.get_gid()}-x{i}")
    if arrows:
        _draw_arrows(bowl, x, to_floats(trace.r), to_floats(trace.d))
    bowl.refit()
    ax.legend(loc="best", fontsize="small", handlelength=3, markerscale=0.8, framealpha=0.95)
    return ax


def convergence(
    trace: Trace,
    ax: Axes | None = None,
    *,
    energy: bool = False,
    relative: bool = False,
    label: str | None = None,
) -> Axes:
    """Draw the residual norm at each step on a logarithmic axis, and return the axes.

    ``energy=True`` draws the energy error instead, which needs the iterates (``keep="all"``).
    ``relative=True`` divides by the value at the start. ``label`` names the run in the legend.
    Zero has no place on a logarithmic axis, so it is shown by an arrow to the bottom edge.
    So is a value below 1e-300, which an exact run can reach.
    """
    lengths = _energy_errors(trace) if energy else residual_lengths(_checked(trace))
    if relative and 0 < lengths[0] < np.inf:
        scale = Fraction(lengths[0]) if trace.exact else lengths[0]
        lengths = (
            np.array([Fraction(v) if trace.exact and v < np.inf else v for v in lengths]) / scale
        )
    if lengths.max() > _LARGEST and trace.exact:
        raise ValueError('These lengths are too large to draw. Use relative=True and keep="all".')
    values = np.where(lengths < _SMALLEST, 0, to_floats(lengths))
    name, norm = ("energy error", r"\|e_{}\|_A") if energy else ("residual", r"\|r_{}\|")
    formula = norm.format("i") + (r" \,/\, " + norm.format(0) if relative else "")

    ax = ax or _new_axes()
    if not values.any():
        ax.update_datalim([(0, 0.1), (1, 1)])  # a logarithmic axis needs some positive range
    steps = np.arange(len(values))
    line = _draw_run(ax, trace, steps, np.where(values > 0, values, np.nan), label)
    if trace.steps > _MARKED_STEPS:
        line.set_marker("")
    ax.set(yscale="log", xlabel="step $i$", ylabel=f"{name}  ${formula}$")
    if not values.all():
        i = int(np.argmin(values))
        # A run that keeps no vectors has only floats to show, so ask the solution itself.
        zero = lengths[i] == 0 and (trace.has_vectors or (i == trace.steps and _is_solved(trace)))
        _mark_floor(ax, values, line.get_color(), "exactly 0" if zero else "below $10^{-300}$")
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    ax.grid(True, color="#e3e6ea")
    ax.legend(loc="best", fontsize="small", handlelength=3)
    return ax


def animate(
    traces: Trace | Sequence[Trace], path: str | os.PathLike[str] | None = None
) -> IPython.display.Image:
    """Make a looping GIF of one 2-D run, or of a list of runs that race each other.

    It shows the first 30 steps at most, and is written to ``path`` if that is given.
    The result plays in a notebook, and its ``data`` holds the bytes of the file.
    """
    import IPython.display

    runs = [_checked(run) for run in (traces if isinstance(traces, Sequence) else [traces])]
    if not runs:
        raise ValueError("There is nothing to animate. Pass a trace, such as ct.cg(A, b).")
    if path is not None and Path(path).suffix.lower() != ".gif":
        raise ValueError(f"The animation is a GIF, so {os.fspath(path)!r} should end in .gif.")
    frames, durations = zip(*_frames(runs), strict=True)
    palette = frames[-1].quantize(128, Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    gif = io.BytesIO()
    first.save(gif, "GIF", save_all=True, append_images=rest, duration=list(durations), loop=0)
    if path is not None:
        Path(path).write_bytes(gif.getvalue())
    return IPython.display.Image(gif.getvalue(), alt="The iterates crossing the contours")


def _new_axes() -> Axes:
    import matplotlib.pyplot as plt

    return plt.subplots(figsize=(6, 4), layout="constrained")[1]


def _checked(trace: Trace) -> Trace:
    if not isinstance(trace, Trace):
        raise TypeError(f"Expected a trace, such as ct.cg(A, b), not {type(trace).__name__}.")
    return trace


def _iterates(trace: Trace) -> np.ndarray:
    if not _checked(trace).has_vectors:
        raise ValueError('This plot needs every iterate. Run again with keep="all".')
    return trace.x


def _plane_iterates(trace: Trace) -> np.ndarray:
    x = _iterates(trace)
    if x.shape[1] != 2:
        raise ValueError(
            f"Contours need a system with 2 unknowns, and this one has {x.shape[1]}. "
            "ct.plots.convergence works for any size."
        )
    return to_floats(x)


def _bowl_of(ax: Axes) -> Bowl | None:
    return next((artist for artist in ax.artists if isinstance(artist, Bowl)), None)


def _runs_on(ax: Axes) -> list[Line2D]:
    return [line for line in ax.lines if (line.get_gid() or "").startswith("run-")]


def _draw_run(ax: Axes, trace: Trace, u: np.ndarray, v: np.ndarray, label: str | None) -> Line2D:
    """Draw one run in a colour, dash and marker that no earlier run on these axes has."""
    earlier = _runs_on(ax)
    steepest = trace.method == "steepest descent"
    styles: list[dict[str, Any]] = [_STEEPEST, *_OTHERS[1:]] if steepest else [*_OTHERS]
    style = min(styles, key=lambda s: sum(line.get_color() == s["color"] for line in earlier))
    if label is None:
        label = "CG" if trace.method == "cg" else trace.method
        label = f"preconditioned {label}" if trace.preconditioned else label
    # Steepest descent's many small steps need a finer pen, and lie under CG's where they coincide.
    pen = {"lw": 1.5, "ms": 3, "zorder": 3} if steepest else {"lw": 2, "ms": 5.5, "zorder": 4}
    style = style | pen
    return ax.plot(u, v, **style, label=label, gid=f"run-{len(earlier)}")[0]


def _draw_arrows(bowl: Bowl, x: np.ndarray, r: np.ndarray, d: np.ndarray) -> None:
    for i, step in enumerate(np.diff(x[:_NAMED_STEPS], axis=0)):
        scale = 0.55 * np.hypot(*step) / max(np.hypot(*r[i]), np.hypot(*d[i]))
        arrows = [(f"$d_{i}$", d[i], LIGHT["d"], 3.5), (f"$r_{i}$", r[i], LIGHT["r"], 1.5)]
        if np.array_equal(r[i], d[i]):
            arrows = [(f"$d_{i} = r_{i}$", *arrows[0][1:])]
        for text, vector, colour, width in arrows:
            tip = x[i] + scale * vector
            look = {"arrowstyle": "-|>", "color": colour, "lw": width, "shrinkB": 0}
            bowl.ax.annotate("", tuple(tip), tuple(x[i]), arrowprops=look, zorder=5)
            bowl.obstacles.append(np.array([x[i], tip]))
            bowl.add(text, tip, colour)


def _energy_errors(trace: Trace) -> np.ndarray:
    x = _iterates(trace)
    solution = independent_solution(trace)
    if solution is not None and trace.stop != "indefinite":
        errors = x - solution
        scales = np.abs(errors).max(axis=1)  # keeps the squares from underflowing
        errors = to_floats(errors / np.where(scales > 0, scales, 1)[:, None])
        squares = to_floats(np.array([e @ (trace.A @ e) for e in errors]))
        if np.all(squares >= 0):
            roots = np.sqrt(squares)
            return scales * (np.array([*map(Fraction, roots)]) if trace.exact else roots)
    raise ValueError(
        "The energy error needs a positive-definite A whose system can be solved accurately. "
        "Leave out energy=True to plot the residual."
    )


def _is_solved(trace: Trace) -> bool:
    return not trace.exact or not (trace.b - trace.A @ trace.solution).any()


def _mark_floor(ax: Axes, values: np.ndarray, colour: ColorType, text: str) -> None:
    """Point from the last value that is drawn to the bottom edge, at the first that is not."""
    i = int(np.argmin(values))
    edge = ax.get_xaxis_transform()
    ax.update_datalim([(i, values[:i].min(initial=values[0] or 1) / 20)])  # room to be seen falling
    ax.autoscale_view()
    ax.plot(i, 0, "v", color=colour, ms=8, transform=edge, clip_on=False, zorder=5, scaley=False)
    if i > 0:
        look = {"arrowstyle": "-", "color": colour, "linestyle": ":", "lw": 1.5}
        ax.annotate("", (i, 0), (i - 1, values[i - 1]), edge, "data", arrowprops=look)
    side, gap = ("right", -9) if i > 0 else ("left", 9)
    ax.annotate(text, (i, 0), (gap, 4), edge, "offset points", ha=side, color=colour)


def _frames(traces: list[Trace]) -> Iterator[tuple[Image.Image, int]]:
    """Yield each picture of the animation, with the milliseconds for which it shows."""
    canvas = FigureCanvasAgg(Figure(figsize=(6.4, 4.4), dpi=100))
    ax = canvas.figure.add_axes((0.11, 0.12, 0.86, 0.79))
    for trace in traces:
        contours(trace, ax)
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, frameon=False, borderpad=0)
    canvas.draw()
    if bowl := _bowl_of(ax):
        bowl.remove()  # labels stay put
    names = {text.get_gid(): text for text in ax.texts if text.get_visible()}
    paths = {line: np.asarray(line.get_xydata()) for line in _runs_on(ax)}
    for time, duration in _timeline(min(max(trace.steps for trace in traces), _ANIMATED_STEPS)):
        for line, x in paths.items():
            times = np.append(np.arange(int(time) + 1), time)
            line.set_data(*(np.interp(times, np.arange(len(x)), column) for column in x.T))
            for i in range(_NAMED_STEPS):
                if name := names.get(f"{line.get_gid()}-x{i}"):
                    name.set_visible(i <= time)
        ax.set_title(f"step {int(np.ceil(time))}", loc="left")
        canvas.draw()
        yield Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"), duration


def _timeline(steps: int) -> list[tuple[float, int]]:
    """Return (time in steps, milliseconds): glide through the first steps, and jump the rest."""
    timeline = [(0.0, 800)]
    for i in range(steps):
        glide = 10 if i < 2 else 4 if i < _NAMED_STEPS else 1
        timeline += [(i + k / glide, 50) for k in range(1, glide)]
        timeline.append((i + 1, 600 if i < 2 else 200))
    return [*timeline[:-1], (steps, 2500)]
