"""A trace as a table."""

import numpy as np

from cg_teach._run.arithmetic import wide_length
from cg_teach.trace import Trace

from . import formats

_TITLES = {"cg": "Conjugate Gradient", "steepest descent": "Steepest descent", "what if": "What if"}
_WIDEST_VECTOR = 4


def residual_lengths(trace: Trace) -> np.ndarray:
    """‖rᵢ‖. Where an exact one is out of a float's range, it is given as a Fraction."""
    norms = trace.residual_norms
    if not (trace.exact and trace.has_vectors):
        return norms
    lengths = norms.astype(object)
    for i in np.flatnonzero((norms < 1e-300) | (norms > 1e300)):
        lengths[i] = wide_length(trace.r[i])
    return lengths


def show_trace(trace: Trace, typeset: bool) -> str:
    n = len(trace.b)
    if trace.has_vectors and n <= _WIDEST_VECTOR:
        columns = {"x_i": trace.x, "r_i": trace.r, r"\beta_i": trace.beta, "d_i": trace.d}
        footer = ""
    else:
        columns = {r"\Vert r_i\Vert ": residual_lengths(trace), r"\beta_i": trace.beta}
        last = formats.formula(f"x_{{{trace.steps}}}", typeset)
        footer = f"\n\n{last} = {formats.cell(trace.solution, typeset)}"
    columns[r"\alpha_i"] = trace.alpha

    def row(i: int) -> list[str]:
        return [str(i)] + [
            formats.cell(column[i], typeset) if i < len(column) else ""
            for column in columns.values()
        ]

    header = [formats.formula(name, typeset).replace(" $", "$") for name in ["i", *columns]]
    rows = [None if i is None else row(i) for i in formats.shorten(trace.steps + 1)]
    title = _TITLES[trace.method] + (", preconditioned" if trace.preconditioned else "")
    title = f"**{title}**" if typeset else title
    details = f"n = {n}, {'exact' if trace.exact else trace.b.dtype}"
    return f"{title} ({details}). {trace.message}\n\n{formats.table(header, rows, typeset)}{footer}"
