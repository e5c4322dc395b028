"""The table of equations words its reasons in plain text. On a page, their symbols are typeset."""

import re

from cg_teach.equations import Equation

# A capital A that opens a sentence is the article.
_SYMBOL = r"(?!^A [a-z]{2})(?<![\w'])−?[Abdeirxαβ](?:_i|₀)?(?:\^T)?(?![\w'])"
_RUN = re.compile(rf"{_SYMBOL}(?: (?:[−=] )?(?:{_SYMBOL}|0))*")
_LATEX = str.maketrans({"α": r"\alpha", "β": r"\beta", "₀": "_0", "−": "-"})


def typeset_reason(equation: Equation) -> str:
    """The reason as Markdown, with each run of symbols between dollars."""
    return _RUN.sub(lambda run: f"${run[0].translate(_LATEX)}$", equation.reason)
