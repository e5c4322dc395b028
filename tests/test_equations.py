import pytest

import cg_teach as ct
from cg_teach._verify.notation import Operation, Symbol, parse


def test_the_table_runs_forwards():
    for number in range(1, 36):
        equation = ct.equation(number)
        assert equation.number == number
        assert all(source < number for source in equation.sources)
    assert [k for k in range(1, 36) if ct.equation(k).kind == "decision"] == [9, 17]


def test_an_equation_displays_with_its_reason():
    assert repr(ct.equation(17)).startswith("(17)  dᵢᵀAdᵢ₊₁ = 0\nThe second decision")
    assert ct.equation(18).latex in ct.equation(18)._repr_markdown_()


def test_products_group_from_the_right_and_bind_tighter_than_sums():
    Ad = Operation("A", (Symbol("d", -1),))
    product = Operation("*", (Symbol("beta", 1), Operation("dot", (Symbol("r", 0), Ad))))
    assert parse(r"0 - \beta_{i+1} r_i^T A d_{i-1}") == Operation("-", (0, product))


@pytest.mark.parametrize("latex", [r"\gamma d_i", r"\frac{1}", "r_i +", "r_i }"])
def test_unknown_notation_is_refused(latex):
    with pytest.raises(ValueError, match="Expected"):
        parse(latex)
