"""Orthogonality's still picture: the tables as far as the widget's step, neighbours outlined."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure

from cg_teach._display.palette import LIGHT

_MOST_NUMBERED = 6


def draw(figure: Figure, tables: dict[str, Any], step: int) -> None:
    figure.set_size_inches(8, 3.1)
    shades = tables["shades"]
    titles = {"r": "$r_i^T M r_j$" if tables["preconditioned"] else "$r_i^T r_j$"}
    titles["d"] = "$d_i^T A d_j$"
    for part, kind in zip(figure.subfigures(1, 2, squeeze=False)[0], "rd", strict=True):
        tints = LinearSegmentedColormap.from_list(kind, ["white", LIGHT[kind]])
        colours = ScalarMappable(Normalize(0, len(shades)), tints.with_extremes(bad="#eceff2"))
        axes = part.subplots(1, 2, sharey=True)
        for ax, run in zip(axes, tables["runs"], strict=True):
            _table(ax, _cosines(run, kind)[: step + 1, : step + 1], tables, colours)
            ax.set_title(run["name"], fontsize=10)
        key = part.colorbar(colours, ax=axes, location="bottom")
        samples = [tables["epsilon"], 0.01, 0.2, 1]
        key.set_ticks(np.digitize(samples, shades).tolist(), labels=[f"{v:.1g}" for v in samples])
        key.set_label(f"|cosine| for {titles[kind]}")


def _table(ax: Axes, cosines: np.ndarray, tables: dict[str, Any], colours: ScalarMappable) -> None:
    known, count = len(cosines), tables["last"] + 1
    levels = np.full((count, count), np.nan)
    levels[:known, :known] = np.digitize(cosines, tables["shades"])
    ax.imshow(levels, cmap=colours.cmap, vmin=0, vmax=len(tables["shades"]))
    corners = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * 0.46
    for k in range(1, known):
        for centre in [(k, k - 1), (k - 1, k)]:
            ax.fill(*(centre + corners).T, fill=False, linewidth=min(0.9, 12 / count))
    for (i, j), cosine in np.ndenumerate(cosines) if count <= _MOST_NUMBERED else ():
        text = f"{round(cosine, 2):g}".replace("0.", ".")
        if 0 < cosine < 0.005:
            text = "≈0" if cosine < tables["negligible"] else f"{cosine:.0e}".replace("-0", "-")
        colour = "white" if levels[i, j] > 0.75 * len(tables["shades"]) else "black"
        ax.text(j, i, text, ha="center", va="center", size=8, color=colour)
    ax.locator_params(integer=True, nbins=5, min_n_ticks=1)


def _cosines(run: dict[str, Any], kind: str) -> np.ndarray:
    products = abs(np.array(run[kind]))
    lengths = np.sqrt(products.diagonal())
    lengths[lengths == 0] = lengths[run["noise"]] = np.inf
    return products / lengths / lengths[:, None]
