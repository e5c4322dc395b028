"""A run from Python, in the shape of a Run in runs.js."""

from typing import Any

import numpy as np

from cg_teach._run.arithmetic import dense, to_floats
from cg_teach._verify.checks import Check, check
from cg_teach.trace import Trace

from .facts import CHECKED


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
    if result.holds is None:
        return [{"holds": None, "sides": [], "note": result.note}] * steps
    failed = set(result.failed_steps)
    return [{"holds": i not in failed, "sides": _numbers(result.sides(i))} for i in range(steps)]
