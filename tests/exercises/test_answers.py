import re
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from cg_teach.exercises import check_answer

ALPHA = Fraction(13, 75)
POINT = ["2/25", "-46/75"]


def check(answer, expected):
    return check_answer(answer, expected, hint="Use (32).", mistakes=[])


@pytest.mark.parametrize(
    ("expected", "answers"),
    [
        (ALPHA, [ALPHA, 13 / 75, "13/75", " 208 / 1200 ", sympy.Rational(13, 75), [13 / 75]]),
        (ALPHA, [0.173, 0.1733, "0.17333", np.float32(13 / 75), "1.73e-1"]),
        (13 / 75, [ALPHA, "13/75", 0.173]),
        ("-1/2", [-0.5, "−1/2", "- 1/2"]),
        (0.16999, [0.17]),
        (100 * 2**0.5, [141, 141.4]),
        (0, [0, 0.0, 0.1 + 0.2 - 0.3]),
        (2.0**-53, [1.11e-16]),
        (POINT, [(0.08, -46 / 75), [0.08, -0.613], np.array([[0.08], [-46 / 75]])]),
        (POINT, ["(2/25, -46/75)", "[2/25; −46/75]", "2/25 -46/75", sympy.Matrix(POINT)]),
        ([[4, 1], [1, 3]], [np.array([[4.0, 1], [1, 3]]), "[4 1; 1 3]"]),
        ({9, 17}, [{17, 9}, [9, 17], "(9) and (17)", "9, 17", np.array([9, 17])]),
        ({9}, [9, "(9)"]),
        (set(), [[], {}]),
        (True, [True, np.True_, "Yes"]),
        ("indefinite", [" Indefinite", "'indefinite'", "indefinite."]),
        ("r1", ["r1", "R1 "]),
        ("x_2 and d_1", ["x_2 and d_1"]),
        ("5/2", ["5/2", "2.5", "2,5", "2,50", "2½", "f = 5/2", "(5/2)", '"5/2"', "02.5", "2.5."]),
        ("5/2", ["7/2 - 1", "7/2-1", r"$\frac{5}{2}$", r"\tfrac52", "Fraction(5, 2)", "5 ÷ 2"]),
        ("1/2500000", ["4e-7", "4E-07", "4*10**-7", "4 × 10^-7", "4·10⁻⁷", "4x10^(-7)", "4,0e-7"]),
        ("1/2500000", ["0,0000004", r"4 \times 10^{-7}", ".0000004"]),
        (-72, ["−72", "–72", " -72\n", "-72.0", "-(72)"]),
        (2**0.5, ["sqrt(2)", "√2", "np.sqrt(2)", "2^(1/2)", "1,41"]),
        ([0, 5], ["0,5", "0 5", "0\n5"]),
        (["1/2", "-1/4"], ["1/2, -1/4", "[1/2,-1/4]", "r₁ = (½, −¼)ᵀ", "(1/2, -1/4)^T", ".5 -.25"]),
        (["1/2", "-1/4"], ["0,5; -0,25", "0,5 -0,25", "(0,5, -0,25)", '["1/2", "-1/4"]']),
        (["1/2", "-1/4"], ["np.array([0.5, -0.25])", "[ 0.5  -0.25]", "(2, -1)/4", "{1/2, -1/4}"]),
        ([[4, 1], [1, 3]], ["4 1\n1 3", "[[4 1]\n [1 3]]", "[[4, 1],\n [1, 3]]", "4, 1; 1, 3"]),
        ([[4, 1], [1, 3]], [r"\begin{pmatrix} 4 & 1 \\ 1 & 3 \end{pmatrix}", "[4. 1.; 1. 3.]"]),
        ([[4, 1], [1, 3]], ["[4 1\n 1 3]", "[4 1;\n 1 3];", "4,1\n1,3", "4\t1\n1\t3"]),
        ([[4, 1], [1, 3]], [r"\begin{array}{cc} 4 & 1 \\ 1 & 3 \end{array}"]),
    ],
)
def test_right_answers_pass(expected, answers):
    for answer in answers:
        assert check(answer, expected).passed, answer


@pytest.mark.parametrize(
    ("expected", "answer", "words"),
    [
        (ALPHA, 0.17, "close"),
        (ALPHA, 0.174, "close"),
        ("2/3", 0.666, "close"),
        (ALPHA, "13/76", "is not `'13/76'`"),
        (1234, 1230, "is not `1230`"),
        (1234.0, 1230, "is not `1230`"),
        (2.0**-53, 0, "is not `0`"),
        (0, 1e-6, "is not"),
        (ALPHA, -13 / 75, "sign"),
        (POINT, [0.08, 1], "entry 2"),
        (POINT, 0.08, "a vector of 2 entries, and yours is a single number"),
        (POINT, [], "a vector of 0 entries"),
        ([[1, 2], [3, 4]], [[1, 3], [2, 4]], "2 of the 4 entries"),
        ({9, 17}, {9, 35}, "Look again at (35). 1 equation is missing."),
        ({9, 17}, "all", "set of equation numbers"),
        ("r1", "r2", "is not `'r2'`"),
        ("5/4", "1,250", "with a point"),
        (1250, "1,250", "with a point"),
        (1.2, "(1,2)", "yours is a vector"),
        (1.2, "[1,2]", "yours is a vector"),
        (41, "4 1", "yours is a vector"),
        (2, "1 = 2", "is not a number"),
        *[
            (ALPHA, text, "is not a number")
            for text in ("9^9^9^9", "__import__('os')", "(" * 999, "-" * 9999, "[1, [2]]", "\0")
        ],
        (True, False, "is not `False`"),
        (True, "perhaps", "`True` or `False`"),
        *[
            (ALPHA, answer, "is not a number")
            for answer in (None, "1/0", "", np.nan, np.inf, 1j, "1e999", [[1], [2, 3]], len)
        ],
    ],
)
def test_wrong_answers_are_explained_and_get_the_hint(expected, answer, words):
    feedback = check(answer, expected)
    assert not feedback.passed
    assert feedback.attempted
    assert words in feedback.message
    assert feedback.message.endswith("Hint: Use (32).")


@pytest.mark.parametrize("expected", [None, ["r1", "d0"], {"a"}])
def test_an_author_is_told_of_a_key_that_cannot_be_read(expected):
    with pytest.raises(ValueError, match=r"^expected") as raised:
        check(1, expected)
    assert raised.type is ValueError


def test_a_wrong_answer_is_not_told_the_right_one():
    assert not re.search("13/75|0.17", check(1, ALPHA)._repr_markdown_())


@pytest.mark.parametrize("answer", ["75/13", 75 / 13, 5.77])
def test_a_foreseen_mistake_is_named(answer):
    mistakes = [(1, "No A."), ("75/13", "Upside down.")]
    feedback = check_answer(answer, ALPHA, hint="Use (32).", mistakes=mistakes)
    assert feedback.message == "Not yet. Upside down.\n\nHint: Use (32)."


def test_a_foreseen_mistake_is_not_taken_for_rounding():
    assert not check_answer(0.333, "1/3", hint="", mistakes=[(0.333, "Exactly?")]).passed


@pytest.mark.parametrize("blank", [..., "...", [..., ...], (1, ...), {...}, np.array([..., 1])])
def test_a_blank_is_not_an_attempt(blank):
    feedback = check(blank, POINT)
    assert (feedback.passed, feedback.attempted) == (False, False)
    assert feedback.message.startswith("Not attempted yet.")


@settings(derandomize=True, deadline=None)
@given(st.fractions(-1000, 1000, max_denominator=999), st.integers(3, 17))
def test_pythons_own_rounding_is_accepted(number, digits):
    if number.denominator > 1 or abs(number) < 1000:
        assert check(f"{float(number):.{digits}g}", number).passed


@settings(derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(["<b>", "`", "``", "\n\n", "*a*", "[a](b)", "\\", " ", "# "])))
def test_a_students_text_stays_text(pieces):
    html = MarkdownIt().render(check("".join(pieces), "word")._repr_markdown_())
    assert html.count("<") == 2 * len(["p", "strong", "code", "p"])
