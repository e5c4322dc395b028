"""Stop a student's loop that never ends, with no thread and no signal: a browser has neither."""

import contextlib
import dis
import functools
import os
import sys
import sysconfig
import time
from collections.abc import Iterator
from types import CodeType, FrameType
from typing import Any

_LIBRARIES = (
    os.path.dirname(os.path.dirname(__file__)) + os.sep,
    os.path.dirname(dis.__file__) + os.sep,  # in a browser, a zip file that sysconfig does not know
    *(sysconfig.get_path(name) + os.sep for name in ("purelib", "platlib")),
    "<frozen",
)
_WAITING = 6  # a call that sleeps, or shares a busy processor, gets this many times as long


class OutOfPatience(BaseException):
    """Not an Exception, so that a student's ``except Exception`` lets it through."""


def is_students(frame: FrameType) -> bool:
    return not frame.f_code.co_filename.startswith(_LIBRARIES)


@contextlib.contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise OutOfPatience in the student's code, once it has had this much processor time."""
    processor_time = getattr(time, "thread_time", time.monotonic)
    started, used = time.monotonic(), processor_time()
    watching = True

    class Alarm(OutOfPatience):
        def __del__(self) -> None:
            # Raising switches tracing off. If a bare `except:` drops the alarm, set it again.
            if watching:
                sys._getframe(1).f_trace = watch
                sys.settrace(watch)

    def is_late() -> bool:
        waited = time.monotonic() - started  # far cheaper to read than the processor's clock
        return waited > seconds and (
            processor_time() - used > seconds or waited > _WAITING * seconds
        )

    def watch(frame: FrameType, event: str, _: object) -> Any:
        if event == "call":
            if not is_students(frame):
                return None
            frame.f_trace_opcodes = _jumps_on_the_spot(frame.f_code)
        elif event in ("line", "opcode") and is_late():
            raise Alarm
        return watch

    previous = sys.gettrace()
    sys.settrace(watch)
    try:
        yield
    finally:
        watching = False
        sys.settrace(previous)


@functools.lru_cache(maxsize=64)
def _jumps_on_the_spot(code: CodeType) -> bool:
    """`while True: pass` never starts a new line, so it must be watched at every instruction."""
    steps = dis.get_instructions(code)
    return any("JUMP" in step.opname and step.argval == step.offset for step in steps)
