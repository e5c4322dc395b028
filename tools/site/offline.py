"""Under file:// a page may read no file but a script."""

import base64
from pathlib import Path


def wrap_in_script(path: Path) -> None:
    """Put NAME.js beside the file NAME. Run, it leaves the file's bytes in its own `data-url`."""
    url = f"data:application/octet-stream;base64,{base64.b64encode(path.read_bytes()).decode()}"
    path.with_name(f"{path.name}.js").write_text(f'document.currentScript.dataset.url = "{url}";')
