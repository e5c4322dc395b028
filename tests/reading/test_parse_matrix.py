import io
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import cg_teach as ct

A = [[4, -1], [-1, 3.5]]


@pytest.mark.parametrize(
    "text",
    [
        "[4 -1; -1 3.5]",
        "A = [4, -1; -1, 3.5];  % stiffness",
        "[4 -1\n -1 3.5]",
        "[4 ...\n -1; -1 3.5]",
        "[\n 4, -1;\n -1, 3.5;\n]",
        "4 -1; -1 3.5",
        "4, -1; -1, 3.5",
        "4 -1;\n-1 3.5;",
        "A =\n\n    4.0000   -1.0000\n   -1.0000    3.5000\n",
        "[[4, -1], [-1, 3.5]]",
        "((4, -1), (-1, 7 / 2))",
        "{{4, -1}, {-1, 3.5}}",
        "[4 -1]\n[-1 3.5]",
        "My matrix\nA = np.array([[4, -1],  # first\n [-1, 3.5],], dtype=np.float32)",
        "[[np.float64(4.0), np.int64(-1)], [-1, Fraction(7, 2)]]",
        r"$$A = \begin{bmatrix} 4 & -1 \\ -1 & \frac{7}{2} \end{bmatrix}.$$",
        r"\left(\begin{array}{rr} \phantom{-}4 & - 1 \\[2pt] -\frac22 & 3{,}5\\\end{array}\right)",
        r"\begin{pmatrix} 0.4\times 10^{1} & {-1} \\ \dfrac{-2}{2} & 3.5 \end{pmatrix}",
        "4\t−1\r\n–1\t3.5\r\n",
        "4\t-1\n-1\t3,5",
        "4 -1\n-1 3,5",
        "4;-1\n-1;3,5",
        "sep=;\n4;-1;\n;;\n-1;3,5;",
        '"4","-1"\n"-1","3,5"',
        "4,\t-1\n-1,\t3.5",
        "4 -1\n-1\t3.5",
        "\t4 -1\n\t-1 3.5",
        "4\u00a0-1\n-1\u00a0.35D+01",
        ",,\n,4,-1\n,-1,3.5",
        "Matrix\n4 -1\n-1 3.5",
        "Stiffness of beam 7\n4 -1\n-1 3.5",
        "Stiffness, final; version 2\nx,y\n4,-1\n-1,3.5",
        "node 1,4,-1\nnode 2,-1,3.5",
        ",x,y\nx,4,-1\ny,-1,3.5",
        '"","V1","V2"\n"1",4,-1\n"2",-1,3.5',
        '"V1" "V2"\n"1" 4 -1\n"2" -1 3.5',
        ",0,1\n0,4,-1\n1,-1,3.5",
        "\t1\t2\n1\t4\t-1\n2\t-1\t3.5",
        "0,1\n4,-1\n-1,3.5",
        "0,4,-1\n1,-1,3.5",
        "node,0,1\n0,4,-1\n1,-1,3.5",
        "node,x,y\n1,4,-1\n2,-1,3.5",
        "   0    1\n0  4 -1.0\n1 -1  3.5",
        "```csv\n４，－１\n－１，３．５\n```",
        "| x | y |\n|---|---|\n| 4 | -1 |\n| -1 | 3.5 |",
    ],
)
def test_every_spelling_gives_the_same_matrix(text):
    result = ct.parse_matrix(text)
    assert result.dtype == float
    assert result.tolist() == A


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[1; 2; 3]", [1, 2, 3]),
        ("[1 2 3]'", [1, 2, 3]),
        ("[1 2; 3 4]'", [[1, 3], [2, 4]]),
        (r"\begin{bmatrix}1&2\\3&4\end{bmatrix}^\top", [[1, 3], [2, 4]]),
        ("(1, 2,\n 3)", [1, 2, 3]),
        ("1,2", [1, 2]),
        ("1,5; 2; 3", [1.5, 2, 3]),
        ("b\n0\n1\n2", [0, 1, 2]),
        (",0\n0,5\n1,6", [5, 6]),
        ("i,b\n1,5\n2,6\n3,7", [5, 6, 7]),
        ("x,5\ny,6", [5, 6]),
        ("½ -¼", [0.5, -0.25]),
        ("7", [[7]]),
        ("1st,5\nsecond,6\nthird,7", [5, 6, 7]),
        ("1\u00a0234.5,2\n2,5", [[1234.5, 2], [2, 5]]),
        ("4,1\n1,3", [[4, 1], [1, 3]]),
        ("0,1\n1,0", [[0, 1], [1, 0]]),
        ("Matrix\n1 2\n2 5", [[1, 2], [2, 5]]),
        ("0,1,2\n1,4,1\n2,1,3", [[0, 1, 2], [1, 4, 1], [2, 1, 3]]),
        ("[0 1; 4 1; 1 3]", [[0, 1], [4, 1], [1, 3]]),
        ("1,234;2\n2;5", [[1.234, 2], [2, 5]]),
        ("1.234,5;1.000\n1 000;5", [[1234.5, 1000], [1000, 5]]),
        ('"1,234.5",2\n2,"1,000"', [[1234.5, 2], [2, 1000]]),
    ],
)
def test_vectors_and_lookalikes(text, expected):
    assert ct.parse_matrix(text).tolist() == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no numbers"),
        ("[]", "no numbers"),
        ("hello", "line 1.*'hello'.*not a number"),
        ("4 1\n\n1", "line 3: row 2 has length 1"),
        ("[4 1; 1]", "row 2 has length 1"),
        ("4,,1\n1,2,3", "line 1: entry 2 is empty"),
        ("4\t\n\t3", "line 2: entry 1 is empty"),
        (",1,0\n1,3,1\n0,1,2", "line 1: entry 1 is empty"),
        (",1\n1,3", "line 1: entry 1 is empty"),
        ('b\n1\n""\n3', "line 3.*empty"),
        ("i,b\n0,\n1,", "line 3: entry 2 is empty"),
        (",x,y\ny,1,3\nx,4,1", "another order"),
        ("[4, 1,\n 1, 3]", "square matrix, or one long vector"),
        ("x,4,1\ny,1,3 000", "line 2.*'3 000'"),
        ("[1,,2]", "missing"),
        ("4 O\n1 3", "line 1.*'O'"),
        ("O 4\n1 3", "line 1.*'O'"),
        ("1O\n2\n3", "line 1.*'1O'"),
        ("A: 4 1\n1 3", "line 1.*'A:'"),
        ("n = 2\n1\n2", "line 1"),
        ("x1,\nx2,5\nx3,7", "line 1|no numbers"),
        ("nan,nan\n1,3", "line 1.*finite"),
        ("NA,1\nNA,3", "line 1.*finite"),
        ("#DIV/0!,1\n1,3", "line 1.*#DIV/0!"),
        ("03-Jan\n2\n3", "line 1.*03-Jan"),
        ("sqrt(2)\n1", "line 1.*sqrt"),
        ("50 %\n20 %", "line 1"),
        ("1.0e+03 *\n4 1\n1 3", r"line 1.*'\*'"),
        ("[1+2j 0; 0 1]", "real-valued"),
        ("[1 - 2; 3 4]", "'-'"),
        ("[1/0]", "divides by zero"),
        ("[1e999]", "range"),
        ("[1e-999]", "range"),
        ("[10² 1]", "not a number"),
        ("1 1/2\t1/3\n1/3\t2 1/2", "'1 1/2'"),
        ("[[4 1]\n [1 3]", "line 1.*never closed"),
        ("[4 1)", "no partner"),
        ("[[[1, 2]], [[3, 4]]]", "more rows"),
        ("[[4; 1] [2; 3]]", "more rows"),
        ("[4 1; 1 3] / 2", "outside"),
        ("2 * [4 1; 1 3]", "line 1"),
        ("[4 1; 1 3]\nb = [1 2]", "line 2.*outside"),
        (r"\frac12\begin{bmatrix}1\\2\end{bmatrix}", "outside"),
        (r"\begin{bmatrix}1&0\\0&2\end{bmatrix}^{-1}", "outside"),
        (r"\begin{bmatrix}2\frac12\\1\end{bmatrix}", "'2 1/2' stands in one cell"),
        ("\\begin{bmatrix}\n1 \\\\\n x\\end{bmatrix}", "line 3.*'x'"),
        ("\begin{bmatrix}1\\end{bmatrix}", "backspace"),
        (str(np.eye(100)), "left out"),
        ("4,1;1,3", "decimal comma, or two"),
        ("b\n1,5\n2,5\n3,25", "line 2.*decimal comma, or two"),
        ("0\n1.0\n2.5\n", "line 1.*entry, or the header"),
        ("[1,5 2,5; 2,5 4,5]", "decimal mark or a separator"),
        ("1,234\t2\n2\t5", "line 1.*thousands"),
        ("1.234;2\n2;0,5", "line 1.*thousands"),
        ("4,000,2\n2,3,000", "thousands"),
        ("1.5;2\n2;0,5", "line 2.*decimal comma.*line 1"),
        ("1,2,3\n4,1,0\n1,3,1\n0,1,2", "labels or entries"),
        ("x,4,1,5\ny,1,3,4\nTotal,5,4,9", "totals"),
        ("# type: sparse matrix\n1 1 4\n2 2 3\n3 3 1", "Octave"),
    ],
)
def test_broken_or_ambiguous_text_is_refused_with_the_cause(text, message):
    with pytest.raises(ValueError, match=message):
        ct.parse_matrix(text)


def test_text_is_never_evaluated(tmp_path):
    with pytest.raises(ValueError, match="line 1"):
        ct.parse_matrix(f"[1, open({str(tmp_path / 'made')!r}, 'w')]")
    assert not list(tmp_path.iterdir())


def test_fractions_reach_exact_mode_and_suit_floats():
    hilbert, b = ct.parse_matrix("[1 1/2; 1/2 1/3]"), ct.parse_matrix("0.1 0")
    assert list(ct.cg(hilbert, b, exact=True).solution) == [Fraction(2, 5), Fraction(-3, 5)]
    np.testing.assert_allclose(ct.cg(hilbert, b).solution, [0.4, -0.6])
    assert ct.parse_matrix("9007199254740993 1")[0] == 9007199254740993


@pytest.mark.parametrize("shape", [(3,), (17,), (40,), (2, 2), (3, 3), (12, 12)])
@pytest.mark.parametrize("scale", [1, 1e-7, 1e9])
def test_what_numpy_prints_and_saves(shape, scale):
    array = scale * np.random.default_rng(0).normal(size=shape)
    for text in (str(array), repr(array), str(array.tolist())):
        np.testing.assert_allclose(ct.parse_matrix(text), array, atol=1e-7 * scale)
    for separator in " ,;\t":
        np.savetxt(file := io.StringIO(), array, delimiter=separator, header="made by NumPy")
        assert (ct.parse_matrix(file.getvalue()) == array).all()


def test_a_printed_vector_that_looks_square_is_refused():
    with pytest.raises(ValueError, match="square matrix, or one long vector"):
        ct.parse_matrix(str(1e-7 * np.random.default_rng(0).normal(size=16)))


def test_what_sympy_prints():
    matrix = sympy.Matrix(3, 3, lambda i, j: sympy.Rational((-1) ** (i + j), i + j + 1))
    for text in (str(matrix), sympy.latex(matrix), sympy.octave_code(matrix)):
        assert sympy.Matrix(ct.parse_matrix(text)) == matrix


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*'012-./e,; \t\n[]()"#x&|', r"\begin{bmatrix}"])).map("".join))
def test_any_text_gives_finite_numbers_or_a_value_error(text):
    try:
        result = ct.parse_matrix(text)
    except ValueError as error:
        assert str(error).startswith(("line ", "there are no numbers"))
    else:
        assert np.isfinite(result.astype(float)).all()
