"""Turning figures, images and arrays into small pictures for the browser."""

import base64
import io
import sys
from collections.abc import Generator, Iterable
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.image import AxesImage, FigureImage
from matplotlib.transforms import Bbox
from PIL import Image

LONGEST_SIDE = 1100  # pixels: a frame is about this wide on a projector
_FEW_PIXELS = 100_000  # so few that each is shown as a square, and kept exactly
_WHOLE = [[0.0, 0.0, 1.0, 1.0]]
_KINDS = "a Matplotlib figure, a Pillow image, or an array of shape (h, w), (h, w, 3) or (h, w, 4)"


def capture(frames: Iterable[Any]) -> Generator[dict[str, Any], None, None]:
    """Each frame as it comes, in the shape of a Page in flipbook.js."""
    figure = None
    try:
        for k, given in enumerate(frames):
            frame = given.figure if isinstance(given, Axes) else given
            if isinstance(frame, Figure):
                if frame is not figure:
                    _close(figure)
                figure = frame
                yield _page(_render(figure), _photographs(figure))
            else:
                yield _page(_image(frame, f"frames[{k}]"), _WHOLE)
    finally:
        _close(figure)


def decode(page: dict[str, Any]) -> Image.Image:
    return Image.open(io.BytesIO(base64.b64decode(page["webp"]))).convert("RGB")


def _close(figure: Figure | None) -> None:
    """A notebook shows every figure that pyplot still holds."""
    if figure is not None and (pyplot := sys.modules.get("matplotlib.pyplot")):
        pyplot.close(figure)


def _render(figure: Figure) -> Image.Image:
    file, dpi = io.BytesIO(), LONGEST_SIDE / max(figure.get_size_inches())
    with matplotlib.rc_context({"savefig.bbox": "standard"}):
        figure.savefig(file, format="png", dpi=dpi, pil_kwargs={"compress_level": 0})
    return Image.open(file)


def _photographs(figure: Figure) -> list[list[float]]:
    """What a dark theme must leave alone: left, top, width and height, as fractions."""
    *colour, opacity = to_rgba(figure.get_facecolor())
    if opacity and max(colour) < 0.5:
        return _WHOLE
    boxes: list[Bbox | None] = []
    for image in figure.findobj(lambda artist: artist.get_visible()):
        if isinstance(image, AxesImage | FigureImage):
            window = (image.axes or figure).bbox
            boxes.append(Bbox.intersection(image.get_window_extent(), window))
            boxes.append(image.colorbar.ax.bbox if image.colorbar else None)
    shown = [box.transformed(figure.transFigure.inverted()) for box in boxes if box is not None]
    return [np.round([box.x0, 1 - box.y1, box.width, box.height], 4).tolist() for box in shown]


def _image(frame: Any, name: str) -> Image.Image:
    if isinstance(frame, Image.Image):
        if frame.mode[0] not in "IF":
            return frame
        frame = np.asarray(frame) / (65535 if frame.mode.startswith("I;16") else 255)
    try:
        values = np.asarray(frame)
    except ValueError:
        raise ValueError(f"{name} has rows of different lengths. Give {_KINDS}.") from None
    if values.dtype.kind not in "biuf":
        held = f" of {values.dtype}" if values.ndim else ""
        raise TypeError(f"{name} is a {type(frame).__name__}{held}. Give {_KINDS}.")
    if values.ndim < 2 or values.shape[2:] not in ((), (3,), (4,)) or not values.size:
        raise ValueError(f"{name} has shape {values.shape}. Give a list, each item {_KINDS}.")
    if not np.isfinite(values).all():
        raise ValueError(f"{name} holds NaN or infinity. Replace them, as np.nan_to_num does.")
    white = 255 if values.dtype.kind in "iu" else 1
    if np.quantile(values.astype(float), 0.25) > white:
        raise ValueError(
            f"{name} would be nearly all white: an array of {values.dtype} runs from 0, black, "
            f"to {white}, white. Rescale it."
        )
    return Image.fromarray(np.round(255 * np.clip(values / white, 0, 1)).astype(np.uint8))


def _with_fewer_colours(picture: Image.Image) -> Image.Image:
    """Flat fills keep their colours exactly; only the edges of lines and letters are rounded."""
    pixels = np.asarray(picture)
    rounded = picture.quantize(48, Image.Quantize.MAXCOVERAGE).convert("RGB")
    flat = np.zeros(pixels.shape[:2], bool)
    across = (pixels[:, 1:] == pixels[:, :-1]).all(axis=2)
    flat[:, 1:] |= across
    flat[:, :-1] |= across
    return Image.fromarray(np.where(flat[..., None], pixels, np.asarray(rounded)))


def _page(image: Image.Image, photographs: list[list[float]]) -> dict[str, Any]:
    paper = Image.new("RGBA", image.size, "white")
    picture = Image.alpha_composite(paper, image.convert("RGBA")).convert("RGB")
    picture.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    if not photographs:  # A drawing has few colours, and is sharpest and smallest kept lossless.
        picture = _with_fewer_colours(picture)
    blocky = picture.width * picture.height <= _FEW_PIXELS
    file = io.BytesIO()
    picture.save(file, "webp", lossless=blocky or not photographs, quality=75)
    webp = base64.b64encode(file.getvalue()).decode()
    return {"webp": webp, "size": list(picture.size), "blocky": blocky, "photographs": photographs}
