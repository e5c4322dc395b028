"""A student's path over the right one, as SVG. Its mid-tones show on a light or a dark page."""

import numpy as np

from cg_teach._display.palette import LIGHT
from cg_teach.exercises._feedback import subscript

_SIZE = np.array([480, 300])
_MARGIN = 48
_LEGEND = 30
_RIGHT = f'fill="none" stroke="{LIGHT["x"]}" stroke-width="5" stroke-linejoin="round"'
_YOURS = f'fill="none" stroke="{LIGHT["r"]}" stroke-width="2.5" stroke-dasharray="7 5"'


def draw(A: np.ndarray, right: np.ndarray, yours: np.ndarray, step: int) -> str:
    """Each path is rows of two unknowns. The right one ends at the solution; `step` is labelled."""
    yours = yours[np.isfinite(yours).all(axis=1).cumprod() > 0]
    near = np.abs(yours - right[0]).max(axis=1) < 3 * np.ptp(right, axis=0).max()
    seen = np.vstack([right, yours[near]])  # a path that runs away is left to leave the picture
    scale = ((_SIZE - 2 * _MARGIN) / np.ptp(seen, axis=0)).min()
    middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
    mine, theirs = ((path - middle) * scale * [1, -1] + _SIZE / 2 for path in (right, yours))
    # Browsers crawl when they dash a line that is far longer than the page.
    theirs = _cut_short(theirs, near)

    parts = _contours(A, right - right[-1], mine[-1], scale)
    parts += [_line(mine, _RIGHT), *map(_dot, mine)]
    parts += [_line(theirs, _YOURS), *map(_square, theirs[1:])]
    labels = [(f"x{subscript(i)}", point, LIGHT["x"]) for i, point in enumerate(mine)]
    if step < len(theirs) and near[: step + 1].all():
        labels.append((f"your x{subscript(step)}", theirs[step], LIGHT["r"]))
    taken = [np.linspace(path[:-1], path[1:], 40).reshape(-1, 2) for path in (mine, theirs)]
    for text, point, colour in labels:
        taken.append(_free_spot(point, 4.5 * len(text), np.vstack(taken)))
        parts.append(_text(text, taken[-1].mean(axis=0), colour))

    width, height = _SIZE
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height + _LEGEND}" '
        f'width="{width}" height="{height + _LEGEND}" role="img" font-family="sans-serif" '
        'font-size="17" font-weight="bold" text-anchor="middle">'
        "<title>Your path, dashed, over the right one, on the contours of the bowl</title>"
        f'<svg width="{width}" height="{height}">{"".join(parts)}</svg>{_legend()}</svg>'
    )


def _cut_short(points: np.ndarray, near: np.ndarray) -> np.ndarray:
    if near.all():
        return points
    k = int(near.argmin())
    away = points[k] - points[k - 1]
    return np.vstack([points[:k], points[k - 1] + away * min(1, 1000 / np.abs(away).max())])


def _contours(A: np.ndarray, errors: np.ndarray, centre: np.ndarray, scale: float) -> list[str]:
    curvatures, axes = np.linalg.eigh(A)
    radii = scale * np.sqrt(errors[0] @ A @ errors[0] / curvatures)
    turn = -np.degrees(np.arctan2(axes[1, 0], axes[0, 0]))
    return [
        f'<ellipse rx="{rx:.1f}" ry="{ry:.1f}" fill="none" stroke="#888" stroke-opacity="0.45" '
        f'transform="translate({_pair(centre)}) rotate({turn:.1f})"/>'
        for rx, ry in np.outer(np.arange(1, 11) / 5, radii)
    ]


def _free_spot(point: np.ndarray, half_width: float, taken: np.ndarray) -> np.ndarray:
    """Points along a label beside `point`, where it is furthest from everything drawn."""
    turns = np.arange(12) * np.pi / 6
    centres = point + np.column_stack([np.cos(turns), np.sin(turns)]) * [half_width + 14, 22]
    spots = centres[:, None] + np.linspace([-half_width, 0], [half_width, 0], 7)
    inside = (spot for spot in spots if (spot > 4).all() and (spot < _SIZE - 4).all())
    return max(inside, key=lambda spot: np.linalg.norm(spot[:, None] - taken, axis=2).min())


def _legend() -> str:
    left = np.array([_SIZE[0] / 2 - 110, _SIZE[1] + _LEGEND / 2 + 2])
    at = left + np.outer([0, 20, 40, 64, 116, 138, 160, 194], [1, 0])
    right = _line(at[:3], _RIGHT) + _dot(at[1]) + _text("CG", at[3], LIGHT["x"])
    return right + _line(at[4:7], _YOURS) + _square(at[5]) + _text("yours", at[7], LIGHT["r"])


def _pair(point: np.ndarray) -> str:
    return f"{point[0]:.1f},{point[1]:.1f}"


def _line(points: np.ndarray, look: str) -> str:
    return f'<polyline points="{" ".join(map(_pair, points))}" {look}/>'


def _dot(point: np.ndarray) -> str:
    return f'<circle cx="{point[0]:.1f}" cy="{point[1]:.1f}" r="7" fill="{LIGHT["x"]}"/>'


def _square(point: np.ndarray) -> str:
    return f'<path d="M{_pair(point - 4)}h8v8h-8z" fill="{LIGHT["r"]}"/>'


def _text(text: str, centre: np.ndarray, colour: str) -> str:
    return f'<text x="{centre[0]:.1f}" y="{centre[1] + 5:.1f}" fill="{colour}">{text}</text>'
