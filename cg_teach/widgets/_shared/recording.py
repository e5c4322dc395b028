"""A run from Python, in the shape of a Run in runs.js."""

from typing import Any

import numpy as np

from cg_teach._run.arithmetic import dense, to_floats
from cg_teach._verify.checks import Check, check
from cg_teach.trace import Trace

from .facts import CHECKED, EATEN


def recording(trace: Trace) -> dict[str, Any]:
    """A small trace and its checks, ready for JSON."""
    report = check(trace, *CHECKED)
    return {
        **{name: _numbers(getattr(trace, name)) for name in ("b", "x", "r", "d", "alpha", "beta")},
        "A": dense(trace.A).tolist(),
        "method": trace.method,
        "preconditioned": trace.preconditioned,
        "stop": trace.stop,
        "checks": {str(k): _verdicts(result, trace.steps) for k, result in report.items()},
    }


def _numbers(values: Any) -> Any:
    """Nested lists of floats, with None where JSON has no number."""
    floats = to_floats(np.asarray(values))
    return np.where(np.isfinite(floats), floats.astype(object), np.array(None)).tolist()


def _verdicts(result: Check, steps: int) -> list[dict[str, Any]]:
    if result.defect is None:
        return [{"holds": None, "sides": [], "note": result.note}] * steps
    failed = set(result.failed_steps)
    verdicts: list[dict[str, Any]] = [
        {"holds": None if result.note else i not in failed, "sides": _numbers(result.sides(i))}
        for i in range(steps)
    ]
    for i in result._eaten_steps:
        verdicts[i]["note"] = EATEN.format(gap=_as_javascript_writes(result.defects[i]))
    return verdicts


def _as_javascript_writes(gap: float) -> str:
    return f"{gap:.1e}".replace("e-0", "e-").replace("e+0", "e+")
