"""Checkers that tell a student whether an answer is right, and if not, what went wrong."""

from ._answers import check_answer
from ._cg import check_cg
from ._feedback import Feedback
from ._functions import check_function
from ._keys import check

__all__ = ["Feedback", "check", "check_answer", "check_cg", "check_function"]
