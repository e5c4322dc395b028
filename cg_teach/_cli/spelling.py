"""Spell the mathematics in ASCII where the output cannot hold it, as in a Windows code page."""

import codecs
import re
import unicodedata

ERRORS = "cg-teach-spelling"

_SCRIPT = re.compile("([₀-₉₊₋ᵢⱼₖₙ]+)|[⁰¹²³⁴-⁹⁻ᵀ]+")
_SIGNS = str.maketrans(
    dict.fromkeys("−–—", "-")
    | dict.fromkeys("…⋯", "...")
    | dict.fromkeys("“”", '"')
    | dict(zip("×·⋮’≈", "x*:'~", strict=True))
    | {"‖": "||", "≠": "!=", "≤": "<=", "≥": ">=", "→": "->", "√": "sqrt ", "±": "+-"}
)


def spelled(text: str) -> str:
    """rᵢ₊₁ᵀ becomes r_{i+1}^T, and α becomes alpha. Any other character becomes an escape."""
    text = _SCRIPT.sub(_script, text)
    text = re.sub("[α-ω]", lambda letter: unicodedata.name(letter[0]).split()[-1].lower(), text)
    text = text.replace("lamda", "lambda").translate(_SIGNS)
    return text.encode("ascii", "backslashreplace").decode()


def _script(found: re.Match[str]) -> str:
    plain = unicodedata.normalize("NFKC", found[0])
    return ("_" if found[1] else "^") + (plain if len(plain) == 1 else f"{{{plain}}}")


def in_columns(text: str, encoding: str) -> str:
    """Spell the text now, and take what a table's cell gains from the gap that follows it."""

    def cell(found: re.Match[str]) -> str:
        written = found[0].rstrip().encode(encoding, ERRORS).decode(encoding)
        return written.ljust(len(found[0]) - 2) + "  "

    return re.sub(r"\S+(?: \S+)* {2,}", cell, text)


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    # The whole run, so that ⁻¹ stays in one piece although a code page has the ¹.
    word = re.match(r"[^\x00-\x7f]+", error.object[error.start :])
    end = error.start + (len(word[0]) if word else 1)
    text = spelled(error.object[error.start : end])
    needs_gap = re.search("[_^]", text) and error.object[end : end + 1].isalpha()
    return text + " " * bool(needs_gap), end


codecs.register_error(ERRORS, _spell)
