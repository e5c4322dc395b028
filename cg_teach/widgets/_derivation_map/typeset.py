"""Set LaTeX as outlines, so that a browser needs neither a maths library nor a maths font."""

from dataclasses import dataclass
from functools import cache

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
_OUTLINES: dict[str, str] = {}  # by glyph, since tracing one is slow
_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}


@dataclass(frozen=True)
class Formula:
    """Typeset mathematics, in ems from the left end of the baseline, with y pointing down."""

    width: float
    ascent: float
    descent: float
    marks: list[tuple[str, float, float, float]]
    """Each outline as SVG path data in thousandths of an em, with its x, y and scale."""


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
    for name in shapes.keys() - _OUTLINES.keys():
        _OUTLINES[name] = _path_data(Path(*shapes[name]))
    marks = [(_OUTLINES[name], _ems(x), _ems(-y), round(scale, 2)) for name, x, y, scale in glyphs]
    marks += [(_path_data(Path(*rule)), 0, 0, 1) for rule in rules]
    return Formula(_ems(width), _ems(height - descent), _ems(descent), marks)


def _ems(length: float) -> float:
    return round(float(length) / _EM, 2)


def _path_data(path: Path) -> str:
    commands = []
    for points, code in path.iter_segments(simplify=False):
        flipped = points.reshape(-1, 2) * (1000 / _EM, -1000 / _EM)
        numbers = " ".join(str(round(value)) for value in flipped.flat)
        commands.append("Z" if code == Path.CLOSEPOLY else _COMMANDS[code] + numbers)
    return "".join(commands)
