"""What the course's named exercises show, and what they keep back."""

import traceback

import pytest

import cg_teach as ct


class Unreadable:
    def __array__(self, *_, **__):
        raise RuntimeError("no numbers here")


def test_an_error_inside_a_key_becomes_feedback():
    feedback = ct.exercises.check("height-of-the-bowl", Unreadable())
    assert not feedback.passed
    assert "no numbers here" in feedback.message


def test_an_interrupt_shows_no_line_of_a_key():
    def interrupted(A, r, d):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as raised:
        ct.exercises.check("step-size", interrupted)
    assert "lesson_" not in "".join(traceback.format_exception(raised.value))


@pytest.mark.parametrize("name", ["height-of-the-bowl", "write-cg"])
def test_an_empty_box_is_not_an_attempt(name):
    assert not ct.exercises.check(name, " ").attempted


def test_the_site_gets_the_verdict_the_answer_and_the_picture_apart():
    def uphill(A, b, x0, steps):
        return x0 - steps * (b - A @ x0) / 10

    parts = ct.exercises.check("write-cg", uphill)._parts()
    assert parts["verdict"].startswith("**✗ Not yet.**")
    assert parts["answer"] not in parts["verdict"]
    assert parts["picture"].startswith("<svg ")
    assert ct.exercises.check("height-of-the-bowl", "5/2")._parts() == {
        "verdict": "**✓ Correct.**",
        "answer": "",
        "picture": "",
    }
