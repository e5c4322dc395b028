"""A check, or a whole report, as a table."""

from cg_teach._verify.checks import Check, Report

from . import formats

_LEADING = (9, 17, 35)
_MOST_IN_FULL = 3
_VERDICTS = {True: "✓ holds", False: "✗ fails", None: "– does not apply"}


def _verdict(holds: bool | None, typeset: bool) -> str:
    return f"**{_VERDICTS[holds]}**" if typeset and holds is False else _VERDICTS[holds]


def _defect(defect: float, typeset: bool) -> str:
    return formats.cell(float(f"{defect:.2g}"), typeset)


def show_check(check: Check, typeset: bool) -> str:
    eq = check.equation
    title = f"({eq.number}) {formats.formula(eq.latex, typeset)}: {_verdict(check.holds, typeset)}"
    if check.note:
        return f"{title}. {check.note}"
    header = [formats.formula(side, typeset) for side in ["i", *check._formulas]]
    if len(check._formulas) > len(eq._sides):
        header[-1] = "as first derived: " + header[-1]

    def row(i: int) -> list[str]:
        holds = bool(check.defects[i] <= check.tolerance)
        sides = [formats.cell(side, typeset) for side in check.sides(i)]
        step = "last" if eq.number == 1 else str(i)
        return [step, *sides, _defect(check.defects[i], typeset), _verdict(holds, typeset)]

    shown = formats.shorten(len(check.defects), including=int(check.defects.argmax()))
    rows = [None if i is None else row(i) for i in shown]
    return f"{title}\n\n{formats.table([*header, 'defect', 'verdict'], rows, typeset)}"


def show_report(report: Report, typeset: bool) -> str:
    """The leading equations step by step, then one line for each of the others."""
    if len(report) == 1:
        return show_check(next(iter(report.values())), typeset)
    numbers = [k for k in _LEADING if k in report] + [k for k in report if k not in _LEADING]
    in_full = numbers if len(numbers) <= _MOST_IN_FULL else [k for k in numbers if k in _LEADING]
    parts = [_summary(report), *(show_check(report[k], typeset) for k in in_full)]
    if others := [report[k] for k in numbers if k not in in_full]:
        header = ["", "equation", "worst i", "sides there", "defect", "verdict"]
        parts.append(formats.table(header, [_line(check, typeset) for check in others], typeset))
        parts.append("For every step of one equation, display report[number].")
    return "\n\n".join(parts)


def _summary(report: Report) -> str:
    held = sum(check.holds is True for check in report.values())
    skipped = sum(check.holds is None for check in report.values())
    text = f"{held} of {len(report)} equations hold."
    if report.failed:
        text += " Failing: " + ", ".join(f"({k})" for k in report.failed) + "."
        trace = report[report.failed[0]]._recording.trace
        if trace.method == "cg" and not trace.exact and report.failed != [1]:
            text += f" Rounding is the cause: A is too ill-conditioned for {trace.b.dtype}."
    return text + (f" Not applicable: {skipped}." if skipped else "")


def _line(check: Check, typeset: bool) -> list[str]:
    name = [f"({check.equation.number})", formats.formula(check.equation.latex, typeset)]
    if check.note:
        return [*name, "", check.note, "", _verdict(None, typeset)]
    i = int(check.defects.argmax())
    sides = " ; ".join(formats.cell(side, typeset) for side in check.sides(i))
    step = "last" if check.equation.number == 1 else str(i)
    return [*name, step, sides, _defect(check.defects[i], typeset), _verdict(check.holds, typeset)]
