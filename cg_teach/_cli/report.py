"""The HTML report of ``cg-teach solve``: one file, with no script and no outside request."""

import base64
import io
from collections.abc import Callable, Iterable, Sequence
from html import escape
from pathlib import Path
from string import Template

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cg_teach import __version__, plots
from cg_teach._display import formats
from cg_teach._display.palette import LIGHT
from cg_teach._display.tables import residual_lengths

from .outcome import (
    Outcome,
    describe_accuracy,
    describe_rounding,
    describe_system,
    printable,
    verdict,
)

_PATTERN_CELLS = 250
_PENS = {9: (LIGHT["r"], "-"), 17: (LIGHT["d"], "--"), 35: (LIGHT["x"], ":")}


def write_html(outcome: Outcome, path: Path) -> None:
    trace = outcome.trace
    page = Template(Path(__file__).with_name("report.html").read_text(encoding="utf-8"))
    method = "Conjugate Gradient" + " with Jacobi preconditioning" * trace.preconditioned
    html = page.substitute(
        name=escape(printable(outcome.matrix_name)),
        method=f"{method}, in {'exact fractions' if trace.exact else trace.b.dtype}",
        status="good" if trace.converged else "bad",
        message=escape(trace.message),
        facts=_tags(
            "li", describe_system(outcome) + describe_accuracy(outcome) + describe_rounding(outcome)
        ),
        solution=escape(f"x = {formats.value(trace.solution)}"),
        pictures="\n".join(_pictures(outcome)),
        verdicts=_rows(map(verdict, outcome.report.values())),
        defects=_defect_picture(outcome),
        steps=_rows(_steps(outcome)),
        version=__version__,
    )
    path.write_text(html, encoding="utf-8")


def _tags(tag: str, texts: Iterable[str]) -> str:
    return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts)


def _rows(rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"<tr>{_tags('td', row)}</tr>" for row in rows)


def _steps(outcome: Outcome) -> Iterable[list[str]]:
    trace = outcome.trace
    columns = residual_lengths(trace), trace.beta, trace.alpha
    for i in formats.shorten(trace.steps + 1):
        if i is None:
            yield ["⋮"] * 4
        else:
            yield [str(i), *(formats.number(c[i]) if i < len(c) else "" for c in columns)]


def _pictures(outcome: Outcome) -> Iterable[str]:
    trace = outcome.trace
    yield _figure(
        lambda ax: plots.convergence(trace, ax), "The residual. It need not fall at every step."
    )
    if len(trace.b) == 2 and trace.has_vectors:
        yield _figure(lambda ax: plots.contours(trace, ax), "The iterates on the contours.")
    else:
        yield _figure(lambda ax: _draw_pattern(outcome, ax), "Where A has non-zero entries.")


def _defect_picture(outcome: Outcome) -> str:
    if not any(check.defect for check in outcome.report.values()):
        return ""
    caption = "The defect at each step. A defect of exactly 0 is not drawn."
    return _figure(lambda ax: _draw_defects(outcome, ax), caption, width=10.4)


def _figure(draw: Callable[[Axes], object], caption: str, width: float = 5.2) -> str:
    figure = Figure(figsize=(width, 3.7), layout="constrained")
    draw(figure.add_subplot())
    figure.savefig(svg := io.BytesIO(), format="svg", metadata={"Date": None})
    source = "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()
    image = f'<img src="{source}" alt="Plot: {caption}">'
    return f"<figure>{image}<figcaption>{caption}</figcaption></figure>"


def _draw_pattern(outcome: Outcome, ax: Axes) -> None:
    """On a coarse grid, so that neither the picture nor the memory grows with A."""
    n = len(outcome.trace.b)
    side = min(n, _PATTERN_CELLS)
    grid = np.zeros((side, side))
    grid[tuple(index.astype(np.int64) * side // n for index in outcome.trace.A.nonzero())] = 1
    colours, edges = ListedColormap(["white", LIGHT["x"]]), (-0.5, n - 0.5, n - 0.5, -0.5)
    ax.imshow(grid, cmap=colours, vmin=0, vmax=1, extent=edges, interpolation="none")
    ax.set(xlabel="column", ylabel="row")
    ax.locator_params(integer=True, nbins=4)


def _draw_defects(outcome: Outcome, ax: Axes) -> None:
    for number, check in outcome.report.items():
        if check.defect:
            colour, dashes = _PENS[number]
            defects = np.where(check.defects > 0, check.defects, np.nan)
            marker = "o" if len(defects) <= 60 else ""
            ax.semilogy(
                defects, color=colour, ls=dashes, lw=1.2, marker=marker, label=f"({number})"
            )
    if outcome.report[17].tolerance:
        allowed = outcome.report[17]._tolerances
        steps = np.arange(len(allowed) + 1) - 0.5
        ax.stairs(allowed, steps, baseline=None, color="#333333", label="what rounding explains")
    ax.set(xlabel="step $i$", ylabel="defect")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=4, frameon=False)
