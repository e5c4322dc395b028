import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement

import cg_teach as ct
from tools import get_browser

ROOT = Path(__file__).parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_the_conda_environment_lists_the_same_dependencies():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    others = [PROJECT["requires-python"].replace(">=", "python="), "pip", "-e ."]
    assert sorted(conda + pip["pip"]) == sorted(PROJECT["dependencies"] + others)


def test_every_dependency_is_pinned_to_a_version_that_it_allows():
    pins = dict(re.findall(r"^(\S+)==(\S+)$", (ROOT / "constraints.txt").read_text(), re.M))
    extras = [line for extra in PROJECT["optional-dependencies"].values() for line in extra]
    for requirement in map(Requirement, PROJECT["dependencies"] + extras):
        if requirement.name != PROJECT["name"]:
            assert pins[requirement.name] in requirement.specifier


def test_pyamg_is_not_asked_for_where_it_has_no_wheel():
    (pyamg,) = (Requirement(line) for line in PROJECT["dependencies"] if "pyamg" in line)
    assert pyamg.marker.evaluate({"platform_system": "Windows", "platform_machine": "AMD64"})
    assert not pyamg.marker.evaluate({"platform_system": "Windows", "platform_machine": "ARM64"})


def test_the_recorder_needs_numpy_alone():
    code = (
        "import sys, cg_teach as ct; ct.cg([[2, 1], [1, 3]], [1, 0], exact=True); "
        "print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "numpy" in loaded
    assert not loaded & {"scipy", "sympy", "matplotlib", "ipywidgets", "IPython"}
    assert not loaded & {f"cg_teach.{m}" for m in ("_verify", "_reading", "exercises")}


def test_every_public_name_loads_and_is_documented():
    for name in ct.__all__:
        assert getattr(ct, name).__doc__
    with pytest.raises(AttributeError, match="no attribute 'gc'"):
        _ = ct.gc


@pytest.mark.parametrize(("ci", "exit_code"), [("", 0), ("true", 1)])
def test_a_missing_browser_is_announced_and_fails_ci(monkeypatch, capsys, ci, exit_code):
    monkeypatch.setattr(get_browser, "browser_starts", lambda: False)
    monkeypatch.setattr(get_browser, "install_commands", list)
    monkeypatch.setenv("CI", ci)
    assert get_browser.main() == exit_code
    assert "WILL BE SKIPPED" in capsys.readouterr().err
