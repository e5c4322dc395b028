"""What a checker says, and how it is shown."""

import re
from dataclasses import dataclass

import numpy as np

from cg_teach._display.palette import LIGHT

_LONGEST_QUOTE = 300
# A solid bar for right and a dashed box for wrong, tinted so as to suit a light or a dark page.
_LOOKS = {
    True: f"border-left: 8px solid {LIGHT['d']}; background-color: {LIGHT['d']}22",
    False: f"border: 2px dashed {LIGHT['r']}; background-color: {LIGHT['r']}11",
}


@dataclass(frozen=True, repr=False)
class Feedback:
    """The verdict on one answer. It displays itself in a notebook and prints as text."""

    #: Whether the answer is right.
    passed: bool
    #: The verdict, what went wrong and a hint, in Markdown that also reads as plain text.
    message: str
    #: False while the answer is still the blank ``...``.
    attempted: bool = True
    _answer: str = ""  # folded away, so that the hint is read first
    _picture: str = ""  # SVG

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.message

    def _parts(self) -> dict[str, str]:
        """For any display: the verdict and the answer to fold, in Markdown, and the SVG."""
        first, stop, rest = self.message.partition(".")
        marked = f"**{'✓' if self.passed else '✗'} {first}{stop}**{rest}"
        verdict = marked if self.attempted else f"*{self.message}*"
        return {"verdict": verdict, "answer": self._answer, "picture": self._picture}

    def _repr_markdown_(self) -> str:
        fold = f"\n\n<details><summary>Show the answer</summary>\n\n{self._answer}\n\n</details>"
        return self._parts()["verdict"] + (fold if self._answer else "")

    def _ipython_display_(self) -> None:
        # Two outputs, because a front end shows only one of the forms in a bundle.
        from IPython.display import display

        text = self._repr_markdown_()
        if self.attempted:
            style = f"{_LOOKS[bool(self.passed)]}; padding: 12px 16px 4px; border-radius: 4px"
            text = f'<div style="{style}">\n\n{text}\n\n</div>'
        display({"text/plain": self.message, "text/markdown": text}, raw=True)
        if self._picture:
            caption = "Your path, drawn over the right one"
            display({"text/plain": caption, "image/svg+xml": self._picture}, raw=True)


def right(remark: str = "") -> Feedback:
    return Feedback(True, f"Correct. {remark}".strip())


def wrong(what: str, hint: str = "", answer: str = "", picture: str = "") -> Feedback:
    message = f"Not yet. {what}" + (f"\n\nHint: {hint}" if hint else "")
    return Feedback(False, message, _answer=answer, _picture=picture)


def not_attempted() -> Feedback:
    advice = "Fill in your answer, leaving no `...`, then run it and check again."
    return Feedback(False, f"Not attempted yet. {advice}", attempted=False)


def quote(text: str) -> str:
    """A student's text as a Markdown code span, inside which nothing is markup."""
    text = " ".join(text.split())
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "…"
    ticks = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    padding = " " if "`" in text or not text else ""
    return f"{ticks}{padding}{text}{padding}{ticks}"


def show(value: object, digits: int = 6) -> str:
    """A value as a student would type it, quoted."""
    return quote(_typed(value, digits))


def _typed(value: object, digits: int) -> str:
    if isinstance(value, np.ndarray | np.generic):
        if value.size > 25:
            return f"an array of shape {value.shape}"
        value = value.tolist()
    if isinstance(value, list | tuple):
        entries = ", ".join(_typed(entry, digits) for entry in value[:_LONGEST_QUOTE])
        return f"[{entries}]" if isinstance(value, list) else f"({entries})"
    if isinstance(value, float):
        return f"{value + 0.0:.{digits}g}"
    if isinstance(value, str):
        return repr(value)
    try:
        return getattr(value, "__name__", None) or str(value)
    except ValueError:  # Python declines to print thousands of digits
        return "a very long number"


def subscript(i: int) -> str:
    return str(i).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def describe(shape: tuple[int, ...]) -> str:
    """A shape in words."""
    if len(shape) == 0:
        return "a single number"
    if len(shape) == 1:
        return f"a vector of {shape[0]} {'entry' if shape[0] == 1 else 'entries'}"
    return f"a {' × '.join(map(str, shape))} {'matrix' if len(shape) == 2 else 'array'}"


def is_blank(value: object) -> bool:
    """Whether a value is, or still holds, the ``...`` that an exercise starts with."""
    if isinstance(value, np.ndarray) and value.dtype == object:
        value = value.tolist()
    if isinstance(value, list | tuple | set):
        return any(map(is_blank, value))
    return value is ... or (isinstance(value, str) and value.strip() == "...")
