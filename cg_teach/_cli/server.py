"""Start JupyterLab with nothing between the student and the lesson."""

import os
import sysconfig
import tempfile
from pathlib import Path

from jupyter_client.kernelspec import KernelSpecManager
from jupyterlab.labapp import LabApp

from .jupyter import SETTINGS

FLAGS = LabApp.flags


class OwnKernel(KernelSpecManager):
    """Offer only this Python: a user's own "python3" kernel may be one without cg_teach."""

    def _kernel_dirs_default(self) -> list[str]:
        return []


def serve(folder: Path, notebook: str, options: list[str]) -> None:
    # These settings last for this process only, and the user's options take precedence.
    _prepend("JUPYTER_CONFIG_PATH", str(SETTINGS))
    _prepend("PATH", sysconfig.get_path("scripts"))  # For !cg-teach in a cell.
    # A workspace of our own neither reopens nor replaces the tabs of the user's other work.
    with tempfile.TemporaryDirectory(prefix="cg-teach-") as workspaces:
        arguments = [
            f"--ServerApp.root_dir={folder.resolve()}",
            f"--LabApp.default_url=/lab/tree/{notebook}",
            f"--LabApp.workspaces_dir={workspaces}",
            f"--LabApp.extra_labextensions_path={SETTINGS / 'extensions'}",
            *options,
        ]
        LabApp.initialize_server(arguments, static_custom_path=[str(SETTINGS / "custom")]).start()


def _prepend(variable: str, folder: str) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [folder, os.environ.get(variable)]))
