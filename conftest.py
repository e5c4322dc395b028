"""Make ``pytest --nbval notebooks`` compare all that ``tools.refresh_notebooks`` stores."""

import functools
import json

from cg_teach.widgets._shared.page import unpack
from tools.refresh_notebooks import ADDRESS, drop_live_forms


def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.suffix == ".ipynb":
            item.parent.sanitize_patterns[ADDRESS] = ""
            item.compare_outputs = functools.partial(_compare_stored_forms, item.compare_outputs)


def _compare_stored_forms(compare, fresh, stored):
    # nbval's own skip_compare would excuse all HTML, and with it any table of numbers.
    for output in fresh:
        drop_live_forms(output)
    same = compare(fresh, stored)
    assert not same or _widgets(fresh) == _widgets(stored), "stale state: run `make notebooks`"
    return same


def _widgets(outputs):
    """What today's scripts rely on in a stored state. Its numbers may differ by machine."""
    folded = filter(None, (output.get("metadata", {}).get("cg_teach") for output in outputs))
    states = [(widget, json.loads(unpack(widget))) for widget in folded]
    return [(w["script"], w["styles"], _fields(state), state.get("_facts")) for w, state in states]


def _fields(value):
    if isinstance(value, dict):
        return {name: _fields(part) for name, part in value.items()}
    return _fields(value[0]) if isinstance(value, list) and value else None
