"""Spectrum's still picture, from a run with enough digits to stand for exact arithmetic."""

from collections.abc import Callable, Iterator
from decimal import Decimal, localcontext
from itertools import islice
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from cg_teach._display.palette import LIGHT
from cg_teach.recurrence import State, conjugate_gradient, downhill

from .limits import FLOOR, HEADROOM

_DIGITS = 800  # twenty eigenvalues in the tightest clusters cost fewer than this
_decimals = np.vectorize(Decimal, otypes=[object])


def draw(
    figure: Figure,
    values: np.ndarray,
    sizes: np.ndarray,
    step: int,
    log: bool,
    chebyshev: bool,
) -> None:
    low, high = values.min(), values.max()
    grid = np.geomspace(low / 2, 2 * high, 300) if log else np.linspace(0, 1.04 * high, 300)
    places = np.concatenate([values, grid])
    P, errors = _run(conjugate_gradient, values, sizes, places)
    left = P[step, : len(values)]

    figure.set_size_inches(8, 3.4)
    axes: Any = figure.subplot_mosaic("pc;ec", width_ratios=[3, 2], height_ratios=[5, 3])
    curve, bars, chart = axes["p"], axes["e"], axes["c"]
    order = places.argsort()
    curve.plot(places[order], _squeezed(P[step, order]), color=LIGHT["x"], gid="polynomial")
    curve.stem(values[sizes > 0], _squeezed(left[sizes > 0]), linefmt=LIGHT["r"], basefmt=" ")
    if chebyshev:
        roots = (high + low + (high - low) * np.cos((np.arange(step) + 0.5) * np.pi / step)) / 2
        rival = _squeezed(np.prod(1 - grid[:, None] / roots, axis=1))
        curve.plot(grid, rival, "--", color="0.4", linewidth=1, gid="chebyshev")
    curve.axhline(0, color="0.6", linewidth=0.8)
    curve.set_yticks([-1 - HEADROOM, -1, 0, 1, 1 + HEADROOM], ["−∞", "−1", "0", "1", "∞"])
    curve.set(xscale="log" if log else "linear", xlabel="eigenvalue $λ$")
    curve.set(ylabel=f"$P_{{{step}}}(λ)$", ylim=(-1 - HEADROOM, 1 + HEADROOM))

    columns, rising = np.arange(len(values)), values.argsort(kind="stable")
    bars.bar(columns, abs(left * sizes)[rising], 0.3, color=LIGHT["r"])
    bars.plot(columns, np.maximum(sizes[rising], FLOOR), "D", color="0.4", ms=3, clip_on=False)
    bars.set(ylim=(FLOOR, 3), yscale="log", xticks=[], yticks=[FLOOR, FLOOR**0.5, 1])
    bars.set_xlabel("error in each eigen-direction: first ◆, and now")

    root = np.sqrt(high / low)
    bound = 2 * ((root - 1) / (root + 1)) ** np.arange(len(errors))
    for heights, style, colour, name in [
        (bound, "--", "0.4", "Chebyshev bound"),
        (_run(downhill, values, sizes, values)[1], ":", LIGHT["steepest"], "steepest descent"),
        (errors, ".-", LIGHT["x"], "CG"),
    ]:
        chart.semilogy(np.maximum(heights, FLOOR), style, color=colour, label=name)
    chart.plot(step, max(errors[step], FLOOR), "o", color=LIGHT["x"], ms=9, clip_on=False)
    chart.set(xlabel="step $k$", ylabel="energy error", ylim=(FLOOR, 3))
    chart.locator_params("x", integer=True)
    chart.legend(loc="lower center", bbox_to_anchor=(0.5, 1), fontsize="small", frameon=False)


def _squeezed(heights: np.ndarray) -> np.ndarray:
    """The same up to ±1. Beyond, any height fits in the headroom."""
    excess = np.log(np.maximum(abs(heights), 1))
    return np.clip(heights, -1, 1) * (1 + HEADROOM * excess / (HEADROOM + excess))


def _run(
    method: Callable[..., Iterator[State]],
    values: np.ndarray,
    sizes: np.ndarray,
    places: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """For each k from 0 to n, P_k at the places, which begin with the values, and the error."""
    with localcontext(prec=_DIGITS):
        spectrum, first, at = _decimals(values), _decimals(sizes), _decimals(places)
        b = first * np.sqrt(spectrum)
        states = method(np.diag(spectrum), b, 0 * b, lambda r: r)
        P = direction = 0 * at + 1
        found, solved = [P], next(states).rz.scaleb(-_DIGITS // 2)
        for state in islice(states, len(values)):
            P = P - state.alpha * at * direction  # (13), with λ in place of A
            direction = P + state.beta * direction  # (14)
            found.append(P)
            if state.rz <= solved:
                break
    rows = np.array(found + found[-1:] * (len(values) + 1 - len(found)), dtype=float)
    return rows, np.linalg.norm(rows[:, : len(values)] * sizes, axis=1) / np.linalg.norm(sizes)
