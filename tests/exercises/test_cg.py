"""check_cg on five differently written CGs: in right variants, and with each usual slip."""

import io
import linecache

import numpy as np
import pytest
import scipy.sparse.linalg
from PIL import Image, ImageColor

from cg_teach._display.palette import LIGHT
from cg_teach.exercises import check_cg

STUDENTS = {
    "textbook": """
def my_cg(A, b, x0, steps):
    x = x0
    r = b - A @ x
    d = r
    for i in range(steps):
        if norm(r) <= 1e-10 * norm(b): break
        alpha = (r @ r) / (d @ A @ d)
        x = x + alpha * d
        r_next = r - alpha * A @ d
        beta = (r_next @ r_next) / (r @ r)
        d = r_next + beta * d
        r = r_next
    return x
""",
    "in place": """
def my_cg(A, b, x0, steps):
    x = x0.copy()
    r = b - A @ x
    d = r.copy()
    rr = r @ r
    while steps > 0 and rr > 1e-20:
        Ad = A @ d
        dAd = d @ Ad
        alpha = rr / dAd
        x += alpha * d
        r -= alpha * Ad
        new = r @ r
        beta = new / rr
        d = r + beta * d
        rr = new
        steps -= 1
    return x
""",
    "gradient": """
def my_cg(Q, c, start, limit):
    w = np.array(start)
    g = Q.dot(w) - c
    p = -g
    for _ in range(limit):
        if np.allclose(g, 0): return list(w)
        t = -g.dot(p) / p.dot(Q.dot(p))
        w = w + t * p
        g = Q.dot(w) - c
        gamma = g.dot(Q.dot(p)) / p.dot(Q.dot(p))
        p = -g + gamma * p
    return list(w)
""",
    "lists": """
def my_cg(A, b, x0, steps):
    dot = lambda u, v: sum(float(p) * float(q) for p, q in zip(u, v))
    add = lambda u, c, v: [p + c * q for p, q in zip(u, v)]
    times = lambda v: [dot(row, v) for row in A]
    x = list(x0)
    r = d = add(b, -1, times(x))
    for _ in range(steps):
        if dot(r, r) < 1e-12: break
        a = dot(r, r) / dot(r, times(d))
        x, s = add(x, a, d), add(r, -a, times(d))
        c = dot(s, s) / (a * dot(d, times(d)))
        r, d = s, add(s, c, d)
    return x
""",
    "beta first": """
def my_cg(A, b, x0, steps):
    xs, rs = [x0], [b - A @ x0]
    for k in range(steps):
        if not rs[k].any(): break
        beta = 0 if k == 0 else norm(rs[k]) ** 2 / norm(rs[k - 1]) ** 2
        d = rs[0] if k == 0 else rs[k] + beta * d
        alpha = norm(rs[k]) ** 2 / np.inner(d, A @ d)
        xs.append(xs[k] + alpha * d)
        rs.append(rs[k] - alpha * (A @ d))
    return xs[-1]
""",
}

TEST = "norm(r) <= 1e-10 * norm(b)"
ALPHA = "(r @ r) / (d @ A @ d)"
BETA = "(r_next @ r_next) / (r @ r)"
BY_11 = ("rr / dAd", "rr / (r @ Ad)")
NO_COPY = ("d = r.copy()", "d = r")

# A student, then pairs of text and its replacement.
RIGHT = [
    *[(student,) for student in STUDENTS],
    *[("textbook", TEST, f"norm(r) < 1e-{k}") for k in (3, 5, 6, 8, 12, 16)],
    *[("textbook", TEST, f"norm(r) <= 1e-{k} * norm(b)") for k in (2, 3, 5, 14)],
    *[("textbook", TEST, test) for test in ("r @ r == 0", "r @ r < 1e-6", "d @ A @ d < 1e-14")],
    ("textbook", TEST, "abs(r).max() < 1e-9"),
    ("textbook", ALPHA, "(r @ r) / (r @ A @ d)"),
    ("textbook", BETA, "-(d @ A @ r_next) / (d @ A @ d)"),
    ("textbook", BETA, "(r_next @ r_next) / (d @ A @ d) / alpha"),
    ("textbook", BETA, "r_next @ (r_next - r) / (r @ r)"),
    ("textbook", "r - alpha * A @ d", "b - A @ x"),
    ("textbook", "b - A @ x", "A @ x - b", "x + alpha", "x - alpha"),
    ("textbook", "range(steps)", "range(min(steps, len(b)))"),
    ("textbook", "return x", "print(x); return tuple(x)"),
    ("textbook", "return x", "return x[:, None]"),
    ("textbook", "steps):\n    x", "steps=10, tol=1e-8):\n    x"),
    ("in place", "d = r + beta * d", "d *= beta; d += r"),
    ("in place", *NO_COPY, "r -= alpha * Ad", "r = r - alpha * Ad"),
]

WRONG = {
    "needs brackets": [
        ("textbook", BETA, "r_next @ r_next / r @ r"),
        ("textbook", ALPHA, "r @ r / d @ A @ d"),
        ("in place", "rr / dAd", "rr / d @ Ad"),
    ],
    "sets out from x₀ again": [("textbook", "x = x + alpha", "x = x0 + alpha")],
    "returns the residual": [("textbook", "return x", "return r")],
    "always takes three": [("textbook", "range(steps)", "range(3)")],
    "same array, with no copy": [
        ("in place", *NO_COPY),
        ("in place", *NO_COPY, *BY_11),
        ("in place", *NO_COPY, *BY_11, "new / rr", "new / (alpha * dAd)"),
        ("in place", *NO_COPY, "rr / dAd", "(d @ r) / dAd"),
        ("in place", *NO_COPY, "new / rr", "-(r @ Ad) / dAd"),
        ("in place", *NO_COPY, "new / rr", "-(d @ A @ r) / (d @ A @ d)"),
        ("in place", *NO_COPY, "new / rr", "new / (alpha * d @ A @ d)"),
        ("in place", *NO_COPY, "d = r + beta * d", "d *= beta; d += r"),
        ("in place", *NO_COPY, "d = r + beta * d", "d[:] = r + beta * d"),
        ("in place", *NO_COPY, "x += alpha * d", "pass", "new = ", "x += alpha * d; new = "),
    ],
    "built from the old residual": [
        ("textbook", "d = r_next +", "d = r +", ALPHA, "(d @ r) / (d @ A @ d)"),
        ("textbook", "d = r_next +", "d = r +"),
        ("textbook", "d = r_next +", "d = r +", BETA, "-(d @ A @ r) / (d @ A @ d)"),
        ("in place", "r -= ", "old = r.copy(); r -= ", "d = r + ", "d = old + "),
        ("gradient", "w = w + t * p", "w = w + t * p; old = g", "-g + gamma", "-old + gamma"),
        ("lists", "add(s, c, d)", "add(r, c, d)"),
        ("beta first", "rs[k] + beta", "rs[k - 1] + beta"),
    ],
    "first residual is b": [
        ("textbook", "b - A @ x", "b"),
        ("in place", "b - A @ x", "b"),
        ("gradient", "g = Q.dot(w) - c\n    p", "g = -c\n    p"),
        ("lists", "add(b, -1, times(x))", "list(b)"),
        ("beta first", "b - A @ x0", "b"),
    ],
    "steepest descent": [
        ("textbook", BETA, "0"),
        ("in place", "d = r + beta * d", "d = r"),
        ("gradient", "-g + gamma * p", "-g"),
        ("lists", "add(s, c, d)", "s"),
        ("beta first", " + beta * d", ""),
    ],
    "β has the wrong sign": [
        ("textbook", BETA, f"-{BETA}"),
        ("textbook", BETA, "(d @ A @ r_next) / (d @ A @ d)"),
        ("in place", "r + beta", "r - beta"),
        ("gradient", "gamma = ", "gamma = -"),
        ("lists", "add(s, c, d)", "add(s, -c, d)"),
        ("in place", "r + beta", "r - beta", "x0.copy()", "x0"),
    ],
    "β is upside down": [
        ("textbook", BETA, "(r @ r) / (r_next @ r_next)"),
        ("in place", "new / rr", "rr / new"),
        ("gradient", "gamma * p", "p / gamma"),
        ("lists", "add(s, c, d)", "add(s, 1 / c, d)"),
    ],
    "not squared": [
        ("textbook", BETA, "norm(r_next) / norm(r)"),
        ("in place", "new / rr", "np.sqrt(new / rr)", *BY_11),
        ("in place", "r @ r", "norm(r)"),
        ("beta first", "** 2 / norm(rs[k - 1]) ** 2", "/ norm(rs[k - 1])"),
    ],
    "never updated": [
        ("in place", "rr = new", "pass"),
        ("in place", "rr = new", "pass", *BY_11),
        ("in place", "rr = new", "pass", "rr / dAd", "(r @ r) / dAd"),
        ("in place", "rr = new", "pass", "new / rr", "-(r @ Ad) / dAd"),
        ("beta first", "rs[k - 1]", "rs[0]"),
        ("textbook", "d = r_next +", "d_next = r_next +"),
    ],
    "denominator rᵀAr": [
        ("textbook", ALPHA, "(r @ r) / (r @ A @ r)"),
        ("in place", "d @ Ad", "r @ A @ r"),
        ("gradient", "p) / p.dot(Q.dot(p))\n        w", "p) / g.dot(Q.dot(g))\n        w"),
        ("lists", "dot(r, times(d))", "dot(r, times(r))"),
    ],
    "denominator is dᵀd": [
        ("textbook", ALPHA, "(r @ r) / (d @ d)"),
        ("in place", "d @ Ad", "d @ d"),
        ("lists", "dot(r, times(d))", "dot(d, d)"),
    ],
    "(13), has a plus sign": [
        ("textbook", "r - alpha", "r + alpha"),
        ("textbook", "r - alpha", "r + alpha", BETA, "-(d @ A @ r_next) / (d @ A @ d)"),
        ("in place", "r -=", "r +="),
        ("gradient", "p\n        g = Q.dot(w) - c", "p\n        g = g - t * Q.dot(p)"),
        ("lists", "add(r, -a,", "add(r, a,"),
        ("beta first", "rs[k] - alpha", "rs[k] + alpha"),
    ],
    "small constant added to a denominator": [
        *[("in place", "/ dAd", f"/ (dAd + 1e-{k})") for k in (3, 6, 8, 12, 16, 20)],
        ("in place", "new / rr", "new / (rr + 1e-10)"),
        ("textbook", TEST, "False", "A @ d)", "A @ d + 1e-12)", "/ (r @ r)", "/ (r @ r + 1e-12)"),
        ("lists", "dot(r, times(d))", "(dot(r, times(d)) + 1e-10)"),
    ],
    "stopping test is missing": [
        ("textbook", TEST, "False"),
        ("in place", " and rr > 1e-20", ""),
        ("gradient", "np.allclose(g, 0)", "False"),
        ("lists", "dot(r, r) < 1e-12", "False"),
        ("beta first", "not rs[k].any()", "False"),
    ],
    "already the solution": [
        ("textbook", "<=", "<"),
        ("textbook", TEST, "i > 0 and norm(r) < 1e-10"),
        ("textbook", TEST, "norm(r) / norm(b) < 1e-10"),
    ],
    "where you mean `@`": [
        ("textbook", "b - A @ x", "b - A * x"),
        ("textbook", "alpha * A @ d", "alpha * A * d"),
        ("textbook", ALPHA, "(r * r) / (d * A * d)"),
        ("textbook", ALPHA, "(r * r) / (d * (A @ d))"),
        ("textbook", "@", "*"),
        ("in place", "@", "*"),
        ("in place", "A @ d", "A * d"),
        ("in place", "r @ r", "r * r"),
    ],
    "changes its argument": [
        ("in place", "x0.copy()", "x0"),
        ("in place", "r = b - A @ x", "r = b; r -= A @ x"),
        ("gradient", "np.array(start)", "np.asarray(start)", "w = w +", "w +="),
    ],
    "returns `None`": [
        ("textbook", "return x", ""),
        ("textbook", "return x", "print(x)"),
        ("textbook", "break", "return"),
        ("gradient", "\n    return list(w)", ""),
    ],
    "starts from zero": [("textbook", "x = x0", "x = np.zeros(len(b))")],
    "goes uphill": [("textbook", "b - A @ x", "A @ x - b"), ("in place", "x +=", "x -=")],
    "α is upside down": [("in place", "rr / dAd", "dAd / rr")],
    "moves along the residual": [("textbook", "x + alpha * d", "x + alpha * r")],
    "β is always 1": [("in place", "beta = ", "rr = new; beta = ")],
    "one step too few": [("textbook", "range(steps)", "range(1, steps)")],
    "one step too many": [("in place", "steps > 0", "steps >= 0")],
    "ignores `steps`": [
        ("in place", "steps > 0 and ", ""),
        ("textbook", "return x", "return np.linalg.solve(A, b)"),
    ],
    "stands still at step 2": [
        ("textbook", "    return x", "        return x"),
        ("textbook", TEST, "norm(r) < 10"),
    ],
    "x alone": [("beta first", "xs[-1]", "xs"), ("textbook", "return x", "return x, i")],
    # The rest have no name, so the equation that fails is given.
    "(9) fails": [("textbook", ALPHA, f"{c} * {ALPHA}") for c in (0.5, 1.001)],
    "(17) fails": [("textbook", BETA, f"{c} * {BETA}") for c in (0.5, 1.001, "(i < 4)")],
    "(26) fails": [("textbook", "d = r\n", "d = np.ones(len(b))\n")],
    "(14) fails": [("textbook", "beta * d", "beta * r")],
}


def written_by(student, *edits):
    source = STUDENTS[student]
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert old in source
        source = source.replace(old, new)
    namespace = {"np": np, "norm": np.linalg.norm}
    exec(compile(source, "<cell>", "exec"), namespace)
    assert not linecache.getlines("<cell>")  # so only behaviour can give a mistake away
    return namespace["my_cg"]


@pytest.mark.parametrize("variant", RIGHT, ids=str)
def test_a_right_cg_passes(variant, capsys):
    feedback = check_cg(written_by(*variant))
    assert feedback.passed, feedback
    assert capsys.readouterr() == ("", "")


def test_scipys_cg_passes():
    def my_cg(A, b, x0, steps):
        return scipy.sparse.linalg.cg(A, b, x0, maxiter=steps)[0]

    assert check_cg(my_cg).passed


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("words", "variant"), [(words, v) for words, group in WRONG.items() for v in group], ids=str
)
def test_a_mistake_is_named(words, variant, monkeypatch):
    monkeypatch.setattr("cg_teach.exercises._cg._picture", lambda *_: b"")  # most of the time
    feedback = check_cg(written_by(*variant))
    assert not feedback.passed
    assert words in feedback.message


def test_an_unknown_mistake_gives_the_step_and_both_points():
    # On Shewchuk's system α₀ = 13/75 and r₀ = (12, 8), from x₀ = (−2, −2).
    feedback = check_cg(written_by("textbook", ALPHA, f"0.5 * {ALPHA}"))
    assert "first difference is at step 1" in feedback.message
    assert "expected x₁ = `[0.08, -0.6133333]`" in feedback.message
    assert "found x₁ = `[-0.96, -1.306667]`" in feedback.message


def test_the_hint_comes_first_and_the_answer_is_folded():
    feedback = check_cg(written_by("in place", *NO_COPY))
    before, folded = feedback._repr_markdown_().split("<details>")
    assert "Hint:" in before
    assert "r.copy()" in folded
    assert "r.copy()" not in before


@pytest.mark.parametrize("beta", ["0", "1e6", "np.nan"])
def test_both_paths_are_drawn(beta):
    picture = Image.open(io.BytesIO(check_cg(written_by("textbook", BETA, beta))._picture))
    pixels = {colour: count for count, colour in picture.convert("RGB").getcolors(10**6)}
    assert pixels[ImageColor.getrgb(LIGHT["x"])] > 200
    assert pixels[ImageColor.getrgb(LIGHT["r"])] > 100


@pytest.mark.parametrize(
    "edit", [("return x", "return ..."), (ALPHA, "..."), ("d = r\n", "d = ...\n"), (BETA, "...")]
)
def test_a_blank_left_in_the_function_is_not_an_attempt(edit):
    assert not check_cg(written_by("textbook", *edit)).attempted
