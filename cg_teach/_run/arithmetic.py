"""The few operations that differ between floats and Fractions."""

import math
from fractions import Fraction
from numbers import Rational

import numpy as np

from cg_teach.recurrence import Matrix, Number, Vector

MOST_UNKNOWNS_IN_ORDER = 3  # the systems that a widget solves again in the browser


def to_fraction(value: Number) -> Fraction:
    """Read a number as it is written, so that 0.1 is 1/10."""
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    return Fraction(str(value))


def to_float(value: Number) -> float:
    """Like float(), but a huge Fraction becomes infinity instead of an error."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def to_floats(values: np.ndarray) -> np.ndarray:
    if values.dtype == object:
        return np.vectorize(to_float, otypes=[float])(values)
    return np.asarray(values, dtype=float)


def dense(A: Matrix) -> np.ndarray:
    """The entries of a small matrix of any kind, as floats."""
    return np.column_stack([A @ column for column in np.eye(A.shape[0])]).astype(float)


def length(vectors: np.ndarray) -> Number:
    """The length of a vector, or of each row, even where its square would not fit a float."""
    vectors = to_floats(vectors)
    with np.errstate(all="ignore"):
        lengths = np.sqrt(np.einsum("...i,...i", vectors, vectors))
        if np.all((lengths > 1e-140) & (lengths < 1e140)):
            return lengths
        return np.hypot.reduce(vectors, axis=-1, initial=0.0)


def wide_length(vector: Vector) -> Number:
    """A length to 16 digits. That of Fractions is a Fraction, so that it is never out of range."""
    if vector.dtype != object:
        return float(length(vector))
    unit = Fraction(2) ** exponent(vector)
    return unit * Fraction(float(length(vector / unit)))


def exponent(values: Vector) -> int:
    """The power of two that is about as large as the largest of these Fractions."""
    powers = (v.numerator.bit_length() - v.denominator.bit_length() for v in values if v)
    return max(powers, default=0)


def digits(values: Vector) -> int:
    """The number of digits in the longest numerator or denominator."""
    bits = max(max(v.numerator.bit_length(), v.denominator.bit_length()) for v in values)
    return math.ceil(bits * math.log10(2))


class ExactMatrix:
    """A matrix of Fractions that multiplies in integers, so that it cancels once per row."""

    def __init__(self, entries: np.ndarray) -> None:
        self.integers, self.denominator = over_one_denominator(entries)

    def __matmul__(self, vector: Vector) -> Vector:
        integers, denominator = over_one_denominator(vector)
        return self.integers @ integers * Fraction(1, self.denominator * denominator)


def over_one_denominator(values: np.ndarray) -> tuple[np.ndarray, int]:
    common = math.lcm(*(v.denominator for v in values.flat))
    integers = [v.numerator * (common // v.denominator) for v in values.flat]
    return np.array(integers, dtype=object).reshape(values.shape), common


def inner(u: np.ndarray, v: np.ndarray) -> Number:
    """Inner products along the last axis. Short ones are rounded as JavaScript rounds them."""
    if u.shape[-1] > MOST_UNKNOWNS_IN_ORDER:
        return np.einsum("...i,...i", u, v)
    return np.add.accumulate(u * v, axis=-1).take(-1, axis=-1)


class InOrder(np.ndarray):
    """An array whose @ avoids BLAS, which may reorder a sum or fuse it with a product.

    Whatever is computed from one is one too, so a whole run is the same on every machine.
    """

    def __matmul__(self, other: np.ndarray) -> Number:  # type: ignore[override]
        left, right = np.asarray(self), np.asarray(other)
        product = inner(left, right) if right.ndim == 1 else left @ right
        return product.view(InOrder) if product.ndim else product

    def __rmatmul__(self, other: np.ndarray) -> Number:  # type: ignore[override]
        return other.view(InOrder).__matmul__(self)


def ready_to_multiply(A: Matrix) -> Matrix:
    """A, in the form that is best for multiplying one vector at a time."""
    if not isinstance(A, np.ndarray):
        return A
    if A.dtype == object:
        return ExactMatrix(A)
    return A.view(InOrder) if A.dtype == float and len(A) <= MOST_UNKNOWNS_IN_ORDER else A
