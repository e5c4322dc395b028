"""The pictures in figures/."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def pictures(folder):
    kinds = (".svg", ".pdf", ".gif", ".png")
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.suffix in kinds}


@pytest.mark.usefixtures("browser")
def test_every_figure_is_drawn_the_same_on_every_run(tmp_path):
    for seed in "12":
        command = [
            sys.executable,
            "-W",
            "error::UserWarning",
            "-m",
            "figures.draw",
            tmp_path / seed,
        ]
        subprocess.run(command, cwd=ROOT, env={**os.environ, "PYTHONHASHSEED": seed}, check=True)
    first, second = pictures(tmp_path / "1"), pictures(tmp_path / "2")
    assert first.keys() == pictures(ROOT / "figures").keys()
    assert [name for name in first if first[name] != second[name]] == []


def test_the_folder_stays_small():
    assert sum(map(len, pictures(ROOT / "figures").values())) < 3_000_000
