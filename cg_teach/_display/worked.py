"""A formula, and a step or a whole run with the numbers put into the formulas."""

import re
from dataclasses import dataclass

import numpy as np

from cg_teach._run.arithmetic import ready_to_multiply, to_floats
from cg_teach.equations import Equation, equation
from cg_teach.recurrence import Number, Vector
from cg_teach.trace import Step, Trace

from . import formats

_MOST_WORKED_STEPS = 100


@dataclass
class _Pen:
    """Writes the pieces of a calculation, typeset or plain."""

    typeset: bool

    def value(self, quantity: Number | Vector) -> str:
        return formats.value(quantity, self.typeset)

    def ratio(self, top: Number, bottom: Number) -> str:
        if self.typeset:
            return rf"\frac{{{self.value(top)}}}{{{self.value(bottom)}}}"
        return " / ".join(f"({t})" if "/" in t else t for t in map(self.value, (top, bottom)))

    def plus(self, u: Vector, factor: Number, v: Vector) -> str:
        sign = "-" if factor < 0 else "+"
        return f"{self.value(u)} {sign} {self.value(abs(factor))} {self.value(v)}"

    def scaled(self, working: str, formula: Number, used: Number) -> str:
        """what_if may use a multiple of what the formula gives."""
        if formula == 0 or self.value(formula) == self.value(used):
            return f"{working} = {self.value(used)}"
        times = rf"\xrightarrow{{\times {self.value(used / formula)}}}"
        times = times if self.typeset else f"× {self.value(used / formula)} →"
        return f"{working} {times} {self.value(used)}"


def _lines(step: Step, pen: _Pen) -> list[tuple[str, str, str]]:
    """Each line's equation number, formula and arithmetic."""
    A = ready_to_multiply(step._A)
    r, d, r_next = (v if v.dtype == object else to_floats(v) for v in (step.r, step.d, step.r_next))
    Ad, rr = A @ d, r @ r
    alpha, beta = step.alpha, step.beta_next

    def line(number: int, working: str) -> tuple[str, str, str]:
        return f"({number})", equation(number).latex, working

    if step._method == "what if":
        rAd, dAr, dAd = r @ Ad, d @ (A @ r_next), d @ Ad
        size = line(11, pen.scaled(pen.ratio(rr, rAd), rr / rAd, alpha))
        turn = line(18, pen.scaled("-" + pen.ratio(dAr, dAd), -dAr / dAd, beta))
    else:
        size = line(32, f"{pen.ratio(rr, d @ Ad)} = {pen.value(alpha)}")
        turn = line(35, f"{pen.ratio(r_next @ r_next, rr)} = {pen.value(beta)}")
    direction = line(14, f"{pen.plus(r_next, beta, d)} = {pen.value(step.d_next)}")
    if step._preconditioned:  # M r is not recorded, so these formulas show only their results
        size = "", r"\alpha_i = \frac{r_i^T M r_i}{d_i^T A d_i}", pen.value(alpha)
        turn = "", r"\beta_{i+1} = \frac{r_{i+1}^T M r_{i+1}}{r_i^T M r_i}", pen.value(beta)
        direction = "", r"d_{i+1} = M r_{i+1} + \beta_{i+1} d_i", pen.value(step.d_next)
    if step._method == "steepest descent":
        turn = "", r"\beta_{i+1}", "0"
    return [
        ("", "A d_i", pen.value(Ad)),
        size,
        line(12, f"{pen.plus(step.x, alpha, d)} = {pen.value(step.x_next)}"),
        line(13, f"{pen.plus(r, -alpha, Ad)} = {pen.value(step.r_next)}"),
        turn,
        direction,
    ]


def _at(latex: str, i: int) -> str:
    return re.sub(r"_i|_\{i\+1\}", lambda m: f"_{{{i + (m[0] != '_i')}}}", latex)


def _aligned(lines: list[tuple[str, str, str]], i: int) -> str:
    rows = []
    for label, latex, working in lines:
        whole = f"{_at(latex, i)} = {working}".replace(" = ", " &= ", 1)
        rows.append(rf"&\text{{{label}}} \quad & {whole}")
    return " \\\\\n".join(rows)


def show_equation(eq: Equation, typeset: bool) -> str:
    if typeset:
        return f"$$\\text{{({eq.number})}} \\qquad {eq.latex}$$\n\n{formats.prose(eq.reason)}"
    return f"({eq.number})  {formats.plain(eq.latex)}\n{formats.plain(eq.reason)}"


def show_step(step: Step, typeset: bool) -> str:
    lines = _lines(step, _Pen(typeset))
    if typeset:
        body = _aligned(lines, step.i)
        return f"**Step {step.i}**\n\n$$\n\\begin{{aligned}}\n{body}\n\\end{{aligned}}\n$$"
    return f"Step {step.i}\n" + "\n".join(
        f"{label:>4}  {formats.plain(_at(latex, step.i))} = {working}"
        for label, latex, working in lines
    )


def worked_solution(trace: Trace) -> str:
    if trace.steps > _MOST_WORKED_STEPS:
        raise ValueError(
            f"A worked solution has at most {_MOST_WORKED_STEPS} steps, and this run has "
            f"{trace.steps}. Run it again with a smaller maxiter."
        )
    pen = _Pen(typeset=True)
    given = [f"b = {pen.value(trace.b)}", f"x_0 = {pen.value(trace.x[0])}"]
    if isinstance(trace.A, np.ndarray) and len(trace.b) <= 6:
        rows = (" & ".join(map(pen.value, row)) for row in trace.A)
        given.insert(0, r"A = \begin{pmatrix} " + r" \\ ".join(rows) + r" \end{pmatrix}")
    first = [f"r_0 = b - A x_0 = {pen.value(trace.r[0])}", f"d_0 = {pen.value(trace.d[0])}"]
    parts = [r"\[ " + r", \qquad ".join(line) + r" \]" for line in (given, first)]
    for i in range(trace.steps):
        lines = _lines(trace.step(i), pen)
        # Nobody works out a direction after the last step.
        body = _aligned(lines[:-2] if i == trace.steps - 1 else lines, i)
        parts.append(f"\\textbf{{Step {i}}}\n\\begin{{alignat*}}{{2}}\n{body}\n\\end{{alignat*}}")
    verdict = "The solution is" if trace.converged else "The run has not converged. It ends at"
    parts.append(f"{verdict} $x_{{{trace.steps}}} = {pen.value(trace.solution)}$.")
    return "\n".join(parts) + "\n"
