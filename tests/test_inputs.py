from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

import cg_teach as ct

A, B = [[2, 1], [1, 3]], [1, 0]
ITERATES = [[0, 0], [1 / 2, 0], [3 / 5, -1 / 5]]


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize(
    "form",
    [list, np.array, np.matrix, np.uint8, sparse.csc_matrix, sparse.dia_array, sparse.lil_array],
)
@pytest.mark.parametrize("b", [B, (Fraction(1), 0), [[1], [0]], [[1, 0]], np.array([True, False])])
def test_every_form_of_input(form, b, exact):
    assert_allclose(ct.cg(form(A), b, [0, 0], exact=exact).x.astype(float), ITERATES)


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
def test_the_caller_and_the_trace_share_nothing(form):
    matrix, b, x0 = form(np.array(A, float)), np.array(B, float), np.zeros(2)
    trace = ct.cg(matrix, b, x0)
    assert (list(b), list(x0)) == (B, [0, 0])
    matrix[0, 0] = b[0] = x0[0] = 99
    assert_allclose(trace.x, ITERATES)
    assert ct.check(trace).failed == []


@pytest.mark.parametrize("form", [np.array, sparse.csr_array, aslinearoperator])
def test_asymmetry_is_refused_but_rounding_is_forgiven(form):
    with pytest.raises(ValueError, match=r"(A\[0, 1\] = 2.0 and A\[1, 0\] = 0.0|uᵀAv).*what_if"):
        ct.cg(form(np.array([[1, 2], [0, 1]])), B)
    Q = np.linalg.qr(np.random.default_rng(0).standard_normal((6, 6))).Q
    rounded = Q @ np.diag(np.arange(1.0, 7)) @ Q.T
    assert (rounded != rounded.T).any()
    assert ct.cg(form(rounded), np.ones(6)).converged


def test_exact_mode_forgives_rounding_and_still_ends():
    assert ct.cg([[2, 0.1 + 0.2], [0.3, 3]], B, exact=True).converged


def test_one_huge_entry_does_not_hide_asymmetry_elsewhere():
    with pytest.raises(ValueError, match=r"A\[1, 2\]"):
        ct.cg([[1e20, 0, 0], [0, 1, 0.5], [0, 0, 1]], [1, 1, 1])


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"A": [[2, np.nan], [1, 3]]}, r"A\[0, 1\] is nan"),
        ({"A": sparse.csr_array([[2, 1], [np.inf, 3]])}, r"A\[1, 0\] is inf"),
        ({"b": [1, -np.inf]}, r"b\[1\] is -inf"),
        ({"x0": [None, 1]}, r"x0\[0\] is None"),
        ({"b": [1, "two"]}, r"b\[1\] is 'two'"),
        ({"A": [[2, 1], [1]]}, "A is ragged: row 0 has 2 entries but row 1 has 1"),
        ({"A": [[2, 1, 0], [1, 3, 0]]}, r"A must be a square.*\(2, 3\)"),
        ({"b": [1, 2, 3]}, r"b must be a vector of 2.*\(3,\)"),
        ({"b": [2, 1, 0]}, r"first entry may be its length.*b\[1:\]"),
        ({"A": [[2, 1, 1], [1, 3, 0]]}, "If its last column is b"),
        ({"x0": np.eye(2)}, "x0 must be a vector"),
        ({"A": []}, "A is empty"),
        ({"b": []}, "b is empty"),
        ({"b": [1j, 0]}, "b has complex.*real-valued"),
        ({"A": np.array(A, complex)}, "A has complex.*real-valued"),
        ({"A": sparse.csr_array(np.array(A, complex))}, "A has complex.*real-valued"),
        ({"b": np.ma.array(B, mask=[0, 1])}, "b has masked"),
        ({"A": "[2 1; 1 3]"}, "parse_matrix"),
        ({"A": lambda v: v}, "LinearOperator"),
        ({"M": np.eye(3)}, "M must have the shape of A"),
        ({"rtol": -1}, "rtol must be"),
        ({"atol": np.nan}, "atol must be"),
        ({"maxiter": 2.5}, "maxiter must be"),
        ({"keep": "some"}, "keep must be"),
        ({"dtype": int}, "dtype"),
        ({"dtype": "double precision"}, "dtype"),
    ],
)
def test_bad_input_is_named(changes, message, exact):
    with pytest.raises((ValueError, TypeError), match=message):
        ct.cg(**{"A": A, "b": B, "exact": exact, **changes})


def test_a_complex_operator_is_refused():
    with pytest.raises(ValueError, match="real-valued"):
        ct.cg(aslinearoperator(np.array(A, complex)), B)


def test_iterate_complains_before_the_first_step():
    with pytest.raises(ValueError, match="b must be"):
        ct.iterate(A, [1, 2, 3])


@pytest.mark.parametrize("mode", [{"exact": True}, {"dtype": "float16"}])
def test_slow_arithmetic_refuses_large_systems_and_operators(mode):
    with pytest.raises(ValueError, match=r"has 1000000\. Use float64"):
        ct.cg(sparse.eye_array(10**6), np.ones(10**6), **mode)
    with pytest.raises(ValueError, match="is an operator"):
        ct.cg(aslinearoperator(np.array(A)), B, **mode)
