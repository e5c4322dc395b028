"""How much a file may hold, declare or unpack to. Each is checked before the memory is taken."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from cg_teach._run.advice import Advice

MAX_BYTES = 200_000_000
MAX_SIDE = 10_000_000
MAX_ENTRIES = 25_000_000
MAX_TEXT_BYTES = 30_000_000
MAX_TEXT_ENTRIES = 2_000_000

WAY_OUT = Advice(
    "Load it with SciPy or NumPy yourself, and call ct.cg(A, b, keep='scalars').",
    shell="No option lifts this limit: use a smaller matrix, or see Limits in the manual.",
)
_TEXT_WAY_OUT = "Save it as Matrix Market, .npy or .npz instead."


def check_bytes(size: int, verb: str = "unpacks to more than") -> None:
    if size > MAX_BYTES:
        raise ValueError(f"the file {verb} the limit of {MAX_BYTES / 1e6:g} MB. {WAY_OUT}")


def check_shape(shape: Sequence[int], entries: int | None = None) -> None:
    """Check a declared shape. A sparse matrix also gives its number of stored entries."""
    entries = math.prod(shape) if entries is None else entries
    if max(shape, default=0) > MAX_SIDE or entries > MAX_ENTRIES:
        raise ValueError(
            f"it declares a size of {' × '.join(f'{side:,}' for side in shape)} with {entries:,} "
            f"entries. The limits are {MAX_SIDE:,} rows and {MAX_ENTRIES:,} entries. {WAY_OUT}"
        )


def check_text(text: str) -> None:
    if len(text) > MAX_TEXT_BYTES:
        raise ValueError(f"a table is limited to {MAX_TEXT_BYTES / 1e6:g} MB. {_TEXT_WAY_OUT}")
    words = len(text.split(maxsplit=MAX_TEXT_ENTRIES))
    if max(words, *map(text.count, ",;&|\t\n\r")) > MAX_TEXT_ENTRIES:
        raise ValueError(f"a table is limited to {MAX_TEXT_ENTRIES:,} entries. {_TEXT_WAY_OUT}")


def damaged(kind: str, cause: object) -> ValueError:
    return ValueError(
        f"this {kind} file is damaged or cut short ({cause}). Download or save it again."
    )


@contextmanager
def damage(kind: str) -> Iterator[None]:
    """The libraries report a damaged file by a dozen kinds of exception."""
    try:
        yield
    except Exception as error:
        raise damaged(kind, error) from None
