"""What ``cg-teach solve`` found, in words and as files of numbers."""

import csv
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from cg_teach._display import formats, verdicts
from cg_teach._run.arithmetic import ready_to_multiply, to_floats, wide_length
from cg_teach._verify.checks import Check, Report
from cg_teach.trace import Trace

MOST_UNKNOWNS_IN_CSV = 100
_LONGEST_FRACTION = 10**100


@dataclass(frozen=True)
class Outcome:
    trace: Trace
    report: Report
    matrix_name: str
    rhs_name: str | None


def printable(text: str) -> str:
    """A file's name may hold control characters, which a terminal would obey."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def describe_system(outcome: Outcome) -> list[str]:
    A, n = outcome.trace.A, len(outcome.trace.b)
    nonzero = np.count_nonzero(A if isinstance(A, np.ndarray) else A.data)
    lines = [f"A is {n:,} × {n:,} with {nonzero:,} non-zero entries, from {outcome.matrix_name}."]
    if outcome.rhs_name:
        lines.append(f"b is from {outcome.rhs_name}.")
    elif outcome.trace.b.any():
        lines.append("No --rhs was given, so b = A·ones, and all ones is a solution.")
    else:
        lines.append("No --rhs was given, so b = A·ones. That is 0: A is singular. Try --rhs.")
    return [printable(line) for line in lines]


def describe_accuracy(outcome: Outcome) -> list[str]:
    trace = outcome.trace
    with np.errstate(all="ignore"):
        gap = trace.b - ready_to_multiply(trace.A) @ trace.solution
        residual = wide_length(gap) / (wide_length(trace.b) or 1)
    lines = [f"Relative residual ‖b − Ax‖ / ‖b‖: {formats.roughly(residual)}"]
    if not outcome.rhs_name and trace.b.any():
        lines.append(f"Largest |x − 1|: {formats.roughly(abs(trace.solution - 1).max())}")
    return lines


def verdict(check: Check) -> list[str]:
    """The equation's number, its formula, the verdict and the evidence."""
    name = [f"({check.equation.number})", formats.plain(check.equation.latex)]
    if check.holds is None:
        return [*name, verdicts.verdict(check), check.note]
    if not check.holds:
        i = check.failed_steps[0]
        evidence = f"First at step {i}, with a defect of {check.defects[i]:.2g}"
        allowed = check._tolerances[i]
    else:
        evidence, allowed = f"Largest defect {check.defect:.2g}", check.tolerance
    evidence += f"; rounding explains up to {allowed:.2g} there." if allowed else "."
    return [*name, verdicts.verdict(check), evidence]


def describe_rounding(outcome: Outcome) -> list[str]:
    sentence = verdicts.eaten_digits(list(outcome.report.values()))
    return [sentence] if sentence else []


def as_text(outcome: Outcome) -> str:
    trace = outcome.trace
    first, *others = map(verdict, outcome.report.values())
    parts = [
        "\n".join(describe_system(outcome)),
        repr(trace),
        "\n".join([f"Stop: {trace.stop}", *describe_accuracy(outcome)]),
        formats.table(first, others, typeset=False),
        *describe_rounding(outcome),
    ]
    return "\n\n".join(parts)


def write_solution(outcome: Outcome, path: Path) -> None:
    path.write_text("".join(f"{_in_full(x)}\n" for x in outcome.trace.solution), encoding="ascii")


def write_csv(outcome: Outcome, path: Path) -> None:
    """Numbers under fixed headers. No name goes in, so none can be taken for a formula."""
    trace, n = outcome.trace, len(outcome.trace.b)
    columns = {"residual_norm": trace.residual_norms, "alpha": trace.alpha, "beta": trace.beta}
    columns |= {f"defect_{number}": check.defects for number, check in outcome.report.items()}
    if trace.has_vectors and n <= MOST_UNKNOWNS_IN_CSV:
        columns |= {f"{v}[{j}]": getattr(trace, v)[:, j] for v in "xrd" for j in range(n)}
    with path.open("w", newline="", encoding="ascii") as file:
        writer = csv.writer(file)
        writer.writerow(["i", *columns])
        for i in range(trace.steps + 1):
            writer.writerow([i, *(_in_full(c[i]) if i < len(c) else "" for c in columns.values())])


def _in_full(value: Any) -> str:
    if not isinstance(value, Fraction):
        return repr(float(value))
    if max(abs(value.numerator), value.denominator) < _LONGEST_FRACTION:
        return str(value)
    return repr(float(to_floats(np.array([value]))[0]))
