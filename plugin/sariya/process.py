"""The command's process: its streams, its memory, and a signal to stop."""

import atexit
import errno
import gc
import io
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sariya_design.errors import InputError


class _Outlet(io.FileIO):
    """A standard stream that drops all that follows a failure. Only standard output reports one."""

    failed = False

    def write(self, data: Any, /) -> int:
        try:
            return len(data) if self.failed else super().write(data)
        except OSError as error:
            self.failed = True
            if self.fileno() != 1 or error.errno in (errno.EPIPE, errno.EINVAL):  # the second is Windows' word for it
                return len(data)
            raise InputError(f"standard output cannot be written ({error.strerror}). Send it elsewhere.") from error


def guard_streams() -> None:
    """Any name can then be printed, and `| head` does not change the exit code."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is not None and stream is getattr(sys, f"__{name}__") and not stream.isatty():
            outlet = io.BufferedWriter(_Outlet(stream.fileno(), "w", closefd=False))
            setattr(sys, name, stream := io.TextIOWrapper(outlet, stream.encoding, line_buffering=True))
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")


def tune() -> None:
    """Call it before NumPy is loaded, whose own threads would only contend with the processes.

    A short run would also spend a quarter of its time looking for garbage among the modules that it loads.
    """
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


@contextmanager
def stoppable() -> Iterator[None]:
    """Ctrl-C, or a request to end, unwinds the work so that it is tidied, and exits with 128 plus the signal."""
    received: list[int] = []

    def stop(number: int, _: object) -> None:
        received.append(number)
        raise KeyboardInterrupt

    wanted = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, stop) for number in wanted if signal.getsignal(number) != signal.SIG_IGN}
    try:
        yield
    except BaseException:  # a library may turn the interrupt into an error of its own
        if not received:
            raise
        print("Stopped.", file=sys.stderr)
        sys.exit(128 + received[0])
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
