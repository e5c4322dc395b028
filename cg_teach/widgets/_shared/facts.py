"""What the browser needs to know of Python's limits, tolerances and equations."""

import re
from typing import Any

import numpy as np

from cg_teach._run.stopping import DEFAULT_RTOL, STEPS_PER_UNKNOWN
from cg_teach._verify.rounding import TOLERANCE, margin
from cg_teach.equations import equation

LARGEST_ENTRY = 1e50
WORST_CONDITION = 1e12
MOST_ZOOM_OUT = 2
CHECKED = (9, 17, 35)
ALGORITHM = (32, 12, 13, 35, 14)
EATEN = "Rounding has eaten digits here: it explains this gap of {gap}."


def facts(n: int) -> dict[str, Any]:
    """For a system of n unknowns, in the shape of Facts in runs.js."""
    return {
        "rtol": DEFAULT_RTOL["float64"],
        "maxiter": STEPS_PER_UNKNOWN * n,
        "tiny": float(np.finfo(float).tiny),
        "tolerance": {**TOLERANCE, "margin": margin(n)},
        "eaten": EATEN,
        "largest": LARGEST_ENTRY,
        "worstCondition": WORST_CONDITION,
        "mostZoomOut": MOST_ZOOM_OUT,
        "algorithm": ALGORITHM,
        "formulas": {str(k): _inline(equation(k).latex) for k in (*CHECKED, *ALGORITHM)},
    }


def _inline(latex: str) -> str:
    """A formula on one line, in the notation of text.js."""
    text = re.sub(r"\\frac\{(.*)\}\{(.*)\}", r"\1 / \2", latex)
    return text.replace(r"\alpha", "α").replace(r"\beta", "β").replace("-", "−")
