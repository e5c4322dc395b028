"""The settings, style and extension that ``cg-teach lab`` gives JupyterLab."""

from pathlib import Path

SETTINGS = Path(__file__).parent
