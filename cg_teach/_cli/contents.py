"""Keep a notebook's widgets alive from one day to the next.

A stored widget view points at a kernel's object. Once that kernel has gone, JupyterLab shows
"model not found" in its place, although the self-contained form beside it would work.
"""

from typing import Any

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager

from cg_teach.widgets._shared.page import VIEW

_NEEDS_PYTHON = "*This control needs Python. Run this cell to show it.*"


def drop_views(model: dict[str, Any], **_: Any) -> None:
    """Drop each view whose state is not in the notebook. It serves as a ``pre_save_hook``.

    Users' own Jupyter settings name this function, so it stays where it is.
    """
    if model.get("type") != "notebook" or not model.get("content"):
        return
    notebook = model["content"]
    if notebook.get("metadata", {}).get("widgets"):
        return
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            if output.get("data", {}).pop(VIEW, None) and set(output["data"]) <= {"text/plain"}:
                output["data"]["text/markdown"] = _NEEDS_PYTHON


class Contents(AsyncLargeFileManager):
    """Mends on reading too, without touching the file, what another JupyterLab has saved."""

    async def get(self, *arguments: Any, **options: Any) -> Any:
        model = await super().get(*arguments, **options)
        drop_views(model)
        return model
