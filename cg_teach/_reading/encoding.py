"""From bytes to plain text. Lines keep their numbers, so that errors can name them."""

import codecs
import re

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Digits are the same in every code page, and labels are dropped, so there is no need to guess
# which one it is. Only Windows' dash and hard space are kept; any other byte stays unreadable.
_ANY_CODE_PAGE = dict.fromkeys(range(128, 256), "\ufffd") | {0x96: "-", 0xA0: "\u00a0"}
_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–‐‑‒﹣", "-")
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("\u2009\u202f", "\u00a0")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\x1a", "")
    | dict.fromkeys("\r\x85\u2028\u2029", "\n")
    | dict.fromkeys("“”", '"')
    | {"’": "'"}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # Full-width forms.
)
# A spreadsheet's #DIV/0!, #N/A and #### stand for entries, and "50 %" is no comment either.
_HASH = r"#(?!N/A|[A-Z/0]+[!?]|#*[,;\t] *-?\d)"
_COMMENT = re.compile(rf"^ *(?:{_HASH}|%|```).*|[ \t](?:{_HASH}|%) *[^\W\d].*", re.MULTILINE)


def decode(data: bytes) -> str:
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError:
        text = data.decode("latin-1").translate(_ANY_CODE_PAGE)
    if re.search(r"[\x00-\x06\x0e-\x19]", text[:100_000]):
        raise ValueError(
            "this is not readable text, nor a .npy, .npz or .mat file. If it is packed, unpack "
            "it. Pickles, workbooks and HDF5 are not read: save the matrix as CSV or Matrix Market."
        )
    return text


def _encoding(data: bytes) -> str:
    for mark, name in _MARKS.items():
        if data.startswith(mark):
            return name
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if 4 * max(even, odd) > len(data[:400]):  # UTF-16 with no mark: every other byte is zero.
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def tidy(text: str) -> str:
    """One kind of line end, one minus sign, and no invisible characters."""
    return text.replace("\r\n", "\n").translate(_LOOKALIKES)


def without_comments(text: str) -> str:
    return _COMMENT.sub("", text) if any(mark in text for mark in "#%`") else text


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
