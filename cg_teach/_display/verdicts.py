"""A check, or a whole report, as a table."""

from collections.abc import Iterable

from cg_teach._run.symmetry import describe_flaw
from cg_teach._verify.checks import Check, Report

from . import formats

_LEADING = (9, 17, 35)
_MOST_IN_FULL = 3
_MARKS = {
    "holds": "✓",
    "fails": "✗",
    "within rounding": "≈",
    "does not apply": "–",
    "undecided": "–",
}


def verdict(check: Check, i: int | None = None) -> str:
    """The verdict in a word or two: on the whole run, or on step i."""
    if i is not None:
        eaten = i in check._eaten_steps
        return "fails" if i in check.failed_steps else "within rounding" if eaten else "holds"
    if check.holds is None:
        return "does not apply" if check.defect is None else "undecided"
    return "holds" if check.holds else "fails"


def eaten_digits(checks: list[Check]) -> str:
    """A sentence on those that fail nowhere, but whose sides rounding has pulled apart."""
    eaten = [check for check in checks if check._eaten_steps and not check.failed_steps]
    if not eaten:
        return ""
    worst = max(eaten, key=lambda check: check.defects.max())
    where = f", in ({worst.equation.number})" if len(eaten) > 1 else ""
    few = len(eaten) <= _MOST_IN_FULL
    which = _listed(check.equation.number for check in eaten) if few else f"{len(eaten)} equations"
    return (
        f"Rounding has eaten digits of {which}: the "
        f"gap reaches {worst.defect:.2g} at step {worst._worst_step}{where}, which is within what "
        f"{worst._recording.trace.b.dtype} can lose by then."
    )


def _listed(numbers: Iterable[int]) -> str:
    return ", ".join(f"({k})" for k in numbers)


def _marked(word: str, typeset: bool) -> str:
    text = f"{_MARKS[word]} {word}"
    return f"**{text}**" if typeset and word == "fails" else text


def _defect(defect: float, typeset: bool) -> str:
    return formats.cell(float(f"{defect:.2g}"), typeset)


def show_check(check: Check, typeset: bool) -> str:
    remarks = [_flaws([check]), "" if check.note else eaten_digits([check])]
    return "\n\n".join(filter(None, [_in_full(check, typeset), *remarks]))


def _in_full(check: Check, typeset: bool) -> str:
    eq = check.equation
    formula = formats.formula(eq.latex, typeset)
    title = f"({eq.number}) {formula}: {_marked(verdict(check), typeset)}"
    if check.note:
        return f"{title}. {check.note}"
    header = [formats.formula(side, typeset) for side in ["i", *check._formulas]]
    if len(check._formulas) > len(eq._sides):
        header[-1] = "as first derived: " + header[-1]

    def row(i: int) -> list[str]:
        sides = [formats.cell(side, typeset) for side in check.sides(i)]
        step = "last" if eq.number == 1 else str(i)
        return [
            step,
            *sides,
            _defect(check.defects[i], typeset),
            _marked(verdict(check, i), typeset),
        ]

    shown = formats.shorten(len(check.defects), including=check._worst_step)
    rows = [None if i is None else row(i) for i in shown]
    return f"{title}\n\n{formats.table([*header, 'defect', 'verdict'], rows, typeset)}"


def show_report(report: Report, typeset: bool) -> str:
    """The leading equations step by step, then one line for each of the others."""
    if len(report) == 1:
        return show_check(next(iter(report.values())), typeset)
    numbers = [k for k in _LEADING if k in report] + [k for k in report if k not in _LEADING]
    in_full = numbers if len(numbers) <= _MOST_IN_FULL else [k for k in numbers if k in _LEADING]
    parts = [_summary(report), *(_in_full(report[k], typeset) for k in in_full)]
    if others := [report[k] for k in numbers if k not in in_full]:
        header = ["", "equation", "worst i", "sides there", "defect", "verdict"]
        parts.append(formats.table(header, [_line(check, typeset) for check in others], typeset))
        parts.append("For every step of one equation, display report[number].")
    return "\n\n".join(parts)


def _summary(report: Report) -> str:
    held = sum(check.holds is True for check in report.values())
    words = [verdict(check) for check in report.values()]
    parts = [
        f"{held} of {len(report)} equations hold.",
        f"Failing: {_listed(report.failed)}." if report.failed else "",
        _flaws(list(report.values())),
        eaten_digits(list(report.values())),
        f"Undecided: {words.count('undecided')}." if "undecided" in words else "",
        f"Not applicable: {words.count('does not apply')}." if "does not apply" in words else "",
    ]
    return " ".join(filter(None, parts))


def _flaws(checks: list[Check]) -> str:
    """What was measured to be wrong with A or M, if a step of the derivation fails."""
    if not any(check.holds is False and check.equation.number != 1 for check in checks):
        return ""
    recording = checks[0]._recording
    trace = recording.trace
    return f"{describe_flaw(trace.A, recording.epsilon)} {trace._M.flaw}".strip()


def _line(check: Check, typeset: bool) -> list[str]:
    name = [f"({check.equation.number})", formats.formula(check.equation.latex, typeset)]
    if check.note:
        return [*name, "", check.note, "", _marked(verdict(check), typeset)]
    i = check._worst_step
    sides = " ; ".join(formats.cell(side, typeset) for side in check.sides(i))
    step = "last" if check.equation.number == 1 else str(i)
    word = _marked(verdict(check, i), typeset)
    return [*name, step, sides, _defect(check.defects[i], typeset), word]
