"""A widget's self-contained form: its state, its still picture and its script, as HTML.

Nothing here loads a widget's class, so a stored lesson is brought to life in an instant.
"""

import base64
import html
import re
import zlib
from collections.abc import Sequence
from typing import Any

from . import bundle

VIEW = "application/vnd.jupyter.widget-view+json"
STILL_NOTE = "A still picture. To bring it to life, run the lesson: Run ▸ Run All Cells."
_STANDALONE = "_shared/standalone.js"
_STAGE = re.compile(r'<div data-cg-script="(.*?)" data-cg-styles="(.*?)" data-cg-state="(.*?)">')


def embed(script: str, styles: Sequence[str], state: str, png: str = "") -> str:
    """`state` is JSON. The base64 `png` shows wherever the script is not allowed to run."""
    still = f'<img src="data:image/png;base64,{png}" alt="{STILL_NOTE}">'
    return (
        f"<style>{bundle.styles(*styles)}</style>\n"
        f'<div data-cg-script="{script}" data-cg-styles="{" ".join(styles)}" '
        f'data-cg-state="{html.escape(state)}">'
        f"{still if png else 'This picture needs JavaScript.'}</div>\n"
        f'<script>(() => {{\n"use strict";\n{bundle.script(script, _STANDALONE)}'
        f'modules["{_STANDALONE}"].start("{script}", modules["{script}"].render);\n'
        "})();</script>"
    )


def fold(output: dict[str, Any]) -> None:
    """Shrink a widget's output to its still, with its state packed into the metadata."""
    if stage := _STAGE.search(output["data"].get("text/html", "")):
        state = base64.b64encode(zlib.compress(html.unescape(stage[3]).encode(), 9)).decode()
        stored = {"script": stage[1], "styles": stage[2].split(), "state": state}
        output["metadata"] = {"cg_teach": stored}
        del output["data"]["text/html"]
    output["data"].pop(VIEW, None)


def unfold(output: dict[str, Any]) -> None:
    """Give a folded output its script again."""
    if stored := output.get("metadata", {}).pop("cg_teach", None):
        png = output["data"]["image/png"]
        output["data"]["text/html"] = embed(stored["script"], stored["styles"], unpack(stored), png)


def unpack(stored: dict[str, Any]) -> str:
    return zlib.decompress(base64.b64decode(stored["state"])).decode()
