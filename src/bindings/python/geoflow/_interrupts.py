"""Holds back what a signal's handler raises, such as KeyboardInterrupt, until the library can take it.

Python runs a handler at its next instruction. During a call that may be the first of a callback, before any `try`,
where ctypes would print the exception and carry on. So the exception is kept until a callback ends, or the call does.
"""
import signal
import threading
from types import FrameType
from typing import Any, Optional

SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGALRM)

handlers: dict[int, Any] = {}  # the host's
pending: list[BaseException] = []


def defer(number: int, frame: Optional[FrameType]) -> None:
    try:
        handlers[number](number, frame)
    except BaseException as error:
        is_in_callers_code = frame is not None and frame.f_globals.get("__package__") != __package__
        if pending and is_in_callers_code:  # a second Ctrl-C gets out of a callback that does not return
            pending.clear()
            raise
        pending[:] = [error]


def hold() -> None:
    if threading.current_thread() is threading.main_thread():
        for number in SIGNALS:
            handler = signal.getsignal(number)
            if callable(handler) and handler is not defer:
                handlers[number] = handler
                signal.signal(number, defer)


def deliver() -> None:
    if pending:
        raise pending.pop()


def release() -> None:
    for number in reversed(handlers):  # Ctrl-C last, so that it cannot cut this short
        if signal.getsignal(number) is defer:  # a callback may have set another
            signal.signal(number, handlers[number])
    handlers.clear()
    deliver()
