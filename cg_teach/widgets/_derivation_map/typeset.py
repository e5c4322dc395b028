"""Set LaTeX as outlines, so that a browser needs neither a maths library nor a maths font."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextToPath

_SETTER = TextToPath()
_EM = _SETTER.FONT_SCALE
_FONT = FontProperties(math_fontfamily="cm", size=_EM)
_DIALECT = {
    r"} \frac": r"}\,\frac",
    r"\frac": r"\dfrac",
    "{i+1}": "{i{+}1}",
    "{i-1}": "{i{-}1}",
    "= -": "= {-}",
    " = ": r"\hspace{0.1}=\hspace{0.1}",
}
_OUTLINES: dict[tuple[str, float], str] = {}  # by glyph and scale, since tracing one is slow
_COMMANDS = {Path.MOVETO: "m", Path.LINETO: "l", Path.CURVE3: "q", Path.CURVE4: "c"}


@dataclass(frozen=True)
class Formula:
    """Typeset mathematics, in ems from the left end of the baseline, with y pointing down."""

    width: float
    ascent: float
    descent: float
    marks: list[tuple[str, int, int]]
    """Each outline as relative SVG path data, and its x and y, all in thousandths of an em."""


def mathtext(latex: str) -> str:
    """The same formula in matplotlib's dialect, spaced and sized as TeX would display it."""
    for written, meant in _DIALECT.items():
        latex = latex.replace(written, meant)
    return f"${latex}$"


@cache
def typeset(latex: str) -> Formula:
    """Lay out a formula in the Computer Modern that ships with matplotlib."""
    text = mathtext(latex)
    width, height, descent = _SETTER.get_text_width_height_descent(text, _FONT, ismath=True)
    glyphs, shapes, rules = _SETTER.get_glyphs_mathtext(_FONT, text)
    for name, scale in {(name, scale) for name, _, _, scale in glyphs} - _OUTLINES.keys():
        _OUTLINES[name, scale] = _path_data(Path(*shapes[name]), scale)
    marks = [
        (_OUTLINES[name, scale], round(1000 * x / _EM), round(-1000 * y / _EM))
        for name, x, y, scale in glyphs
    ]
    marks += [(_path_data(Path(*rule)), 0, 0) for rule in rules]
    return Formula(_ems(width), _ems(height - descent), _ems(descent), marks)


def _ems(length: float) -> float:
    return round(float(length) / _EM, 2)


def _path_data(path: Path, scale: float = 1) -> str:
    """Relative, so that the browser can join a formula's outlines into one path."""
    commands = []
    pen = start = np.zeros(2, dtype=int)
    for points, code in path.iter_segments(simplify=False):
        if code == Path.CLOSEPOLY:
            commands.append("z")
            pen = start
            continue
        places = np.rint(points.reshape(-1, 2) * (1, -1) * (1000 * scale / _EM)).astype(int)
        commands.append(_COMMANDS[code] + " ".join(map(str, (places - pen).flat)))
        pen = places[-1]
        start = pen if code == Path.MOVETO else start
    return "".join(commands).replace(" -", "-")
