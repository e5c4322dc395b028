"""What every widget shares: one front end, shown by Jupyter or by a plain page."""

import base64
import io
import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import anywidget
import traitlets

from . import bundle, page

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from PIL.Image import Image

MAX_NUMBERS = 100_000

_PAGE = """<!doctype html>
<html lang="en" data-cg-page>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>{title}</title>
</head>
<body><main>{widget}</main></body>
</html>
"""


def require_small(numbers: int, remedy: str) -> None:
    """Refuse to send the browser more numbers than it can draw at once."""
    if numbers > MAX_NUMBERS:
        raise ValueError(
            f"This would send {numbers:,} numbers to the browser, "
            f"and a widget takes at most {MAX_NUMBERS:,}. {remedy}"
        )


def _with_note(png: io.BytesIO) -> "Image":
    """A still has to speak for itself: a host that shows it may show nothing else."""
    from matplotlib import get_data_path
    from PIL import Image, ImageDraw, ImageFont, ImageOps

    picture = ImageOps.expand(Image.open(png).convert("RGB"), (0, 0, 0, 24), fill="#eef1f4")
    font = ImageFont.truetype(Path(get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"), 13)
    place = picture.width / 2, picture.height - 12
    ImageDraw.Draw(picture).text(place, page.STILL_NOTE, "#1c2329", font, anchor="mm")
    return picture


class Widget(anywidget.AnyWidget):
    """A subclass names its files, declares its synced traits and draws its still picture."""

    _script: ClassVar[str]  # a file under widgets/ that exports render({model, el})
    _styles: ClassVar[tuple[str, ...]] = ()

    _esm = traitlets.Unicode().tag(sync=True)
    _css = traitlets.Unicode().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        if unknown := sorted(traits.keys() - set(self.trait_names()) - {"model_id"}):
            raise TypeError(f"{type(self).__name__} takes no argument {unknown[0]!r}.")
        export = f'export default {{ render: modules["{self._script}"].render }};\n'
        super().__init__(
            _esm=bundle.script(self._script) + export,
            _css=bundle.styles(*self._styles),
            **traits,
        )
        # A drag runs ahead of what it has sent, and an echo would pull the handle back.
        for name in self._own_traits():
            self.traits()[name].tag(echo_update=False)

    def save_html(self, path: str | os.PathLike[str]) -> Path:
        """Write the widget, as it is now, to one file that needs no Python and no network."""
        path = Path(path).expanduser()
        if path.exists() and path.suffix.lower() not in (".html", ".htm"):
            raise FileExistsError(f"{path} exists and is not a web page. End the name in .html.")
        title = f"{type(self).__name__} · The Conjugate Gradient method"
        path.write_text(_PAGE.format(title=title, widget=self._html()), encoding="utf-8")
        return path

    def __repr__(self) -> str:
        return f"<{type(self).__name__} widget>"

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict, dict] | None:
        """Three forms, of which a host shows one: live, self-contained, and a still picture."""
        forms = super()._repr_mimebundle_(**kwargs)
        if forms is not None:
            png = self._png()
            forms[0].update({"text/html": self._html(png), "image/png": png})
        return forms

    def _draw(self, figure: "Figure") -> None:
        """Draw the still picture, for hosts that run no scripts."""
        raise NotImplementedError

    def _png(self) -> str:
        from matplotlib.figure import Figure
        from PIL import Image

        figure = Figure(figsize=(6.4, 3.4), layout="constrained")
        self._draw(figure)
        full, small = io.BytesIO(), io.BytesIO()
        figure.savefig(full, format="png", dpi=90)
        _with_note(full).quantize(64, Image.Quantize.FASTOCTREE).save(small, "png")
        return base64.b64encode(small.getvalue()).decode()

    def _own_traits(self) -> list[str]:
        return sorted(set(self.keys) - {*Widget.class_trait_names(), "_anywidget_id"})

    def _html(self, png: str = "") -> str:
        state = json.dumps(
            self.get_state(self._own_traits()), allow_nan=False, separators=(",", ":")
        )
        return page.embed(self._script, self._styles, state, png)
