"""Shares independent pieces of work among processes. The results never depend on how many there are."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from importlib import import_module
from multiprocessing import resource_tracker
from queue import SimpleQueue
from typing import Any, Generic, TypeVar, cast

from sariya_design.errors import InputError
from sariya_design.messages import Known

ENDED = "a process was ended, perhaps for lack of memory. Run it again with --jobs 1."
STOPPED = 'a process stopped. A script must put its work under `if __name__ == "__main__":`. Or run it with --jobs 1.'
MOST_WAITING = 16  # tasks for each process

Found = TypeVar("Found")
Task = Sequence[Any]


class _Worker:
    """Another process, as this one sees it."""

    def __init__(self, modules: Sequence[str]) -> None:
        context, self._taught = multiprocessing.get_context("spawn"), 0
        self._pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs, modules, gc.get_threshold()), daemon=True)
        with theirs:
            self.process.start()

    def ask(self, lessons: Sequence[bytes], task: bytes) -> bytes:
        new = lessons[self._taught :]
        self._taught += len(new)
        try:
            self._pipe.send(new)
            self._pipe.send_bytes(task)
            return self._pipe.recv_bytes()
        except (EOFError, OSError) as error:
            self.process.join(5)
            raise InputError(STOPPED if self.process.exitcode == 1 else ENDED) from error


class _Pool:
    """A thread here waits on each process, so a task that none has begun can still be taken back."""

    def __init__(self, workers: Sequence[_Worker]) -> None:
        self.size, self.known, self.threads = len(workers), Known(), ThreadPoolExecutor(len(workers))
        self._idle = SimpleQueue[_Worker]()
        for worker in workers:
            self._idle.put(worker)

    def ask(self, task: bytes) -> bytes:
        worker = self._idle.get()
        try:
            return worker.ask(self.known.lessons, task)
        finally:
            self._idle.put(worker)


_pool: ContextVar[_Pool | None] = ContextVar("pool", default=None)


@contextmanager
def processes(count: int, modules: Sequence[str] = ()) -> Iterator[None]:
    """Within it, this many share the work, with this one among them. The others start by loading some modules."""
    workers, interval = list[_Worker](), sys.getswitchinterval()
    try:
        _start(workers, count - 1, modules)
        if workers:
            _pool.set(_Pool(workers))
            sys.setswitchinterval(0.0002)  # or a thread that takes results waits long for each block of them
        yield
    finally:
        for worker in workers:
            worker.process.kill()
        if pool := _pool.get():
            pool.threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.process.join()
        _pool.set(None)
        sys.setswitchinterval(interval)


def _start(workers: list[_Worker], count: int, modules: Sequence[str]) -> None:
    """As many as the machine allows."""
    with suppress(OSError):
        for _ in range(count):
            with _uninterrupted():
                workers.append(_Worker(modules))


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """So that Ctrl-C misses a process that is starting."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # first, since it lifts the block
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Any, modules: Sequence[str], thresholds: tuple[int, int, int]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process deals with it
    threading.Thread(target=_end_with_parent, daemon=True).start()
    gc.set_threshold(*thresholds)
    for name in modules:
        import_module(name)
    known = Known()
    try:
        while True:
            for lesson in pipe.recv():
                known.learn(lesson)
            pipe.send_bytes(_answer(pipe.recv_bytes(), known))
    except (EOFError, OSError):  # the first process has gone
        return


def _answer(task: bytes, known: Known) -> bytes:
    met: list[Any] = []
    try:
        (function, given), met = known.read(task)
        return known.write((function(*given), None), met)[0]
    except Exception as error:
        error.add_note(traceback.format_exc())
        return known.write((None, error), met)[0]


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


class _Work(Generic[Found]):
    """The tasks of one call."""

    def __init__(self, pool: _Pool, function: Callable[..., Found], shared: Task) -> None:
        self._pool, self._function, self._shared = pool, function, shared
        self._found: list[Any] = []
        self.sent: dict[int, tuple[Future[bytes], Task, list[Any]]] = {}

    def do(self, task: Task) -> None:
        self._found.append(self._function(*task, *self._shared))

    def send(self, task: Task) -> None:
        for one in self._shared:
            self._pool.known.teach(one)
        message, met = self._pool.known.write((self._function, (*task, *self._shared)))
        self.sent[len(self._found)] = self._pool.threads.submit(self._pool.ask, message), task, met
        self._found.append(None)

    def take(self, index: int) -> Found:
        """The result of one that was sent. This process takes it back if no other has begun it."""
        future, task, met = self.sent.pop(index)
        if future.cancel():
            self._found[index] = self._function(*task, *self._shared)
        else:
            self._found[index], error = self._pool.known.read(future.result(), met)[0]
            if error:
                raise error
        return cast(Found, self._found[index])

    def collect(self) -> None:
        for index in [index for index, (future, *_) in self.sent.items() if future.done()]:
            self.take(index)

    def results(self) -> list[Found]:
        while self.sent:
            self.take(max(self.sent))
            self.collect()
        return self._found


def each(function: Callable[..., Found], tasks: Iterable[Task], *shared: Any) -> list[Found]:
    """`function(*task, *shared)` for each task. It must change nothing that it is given.

    A dataclass that it is given and gives back keeps its identity; all else may be a copy. The dataclasses in `shared`
    are sent to each process only once, so they must not change afterwards.
    """
    pool = _pool.get()
    if pool is None:
        return [function(*task, *shared) for task in tasks]
    work, waiting, most = _Work(pool, function, shared), iter(tasks), 2
    task = next(waiting, None)
    while task is not None:
        following = next(waiting, None)
        if following is not None and len(work.sent) < most * pool.size:
            work.send(task)
        else:
            work.do(task)
            work.collect()
            most = min(most + 2 * (len(work.sent) < pool.size), MOST_WAITING)  # if one ran out of work
        task = following
    return work.results()


def meanwhile(function: Callable[..., Found], tasks: Iterable[Task], *shared: Any) -> Callable[[], list[Found]]:
    """As `each`, but the other processes start on it while this one does something else. Call it for the results."""
    pool = _pool.get()
    if pool is None:
        return partial(each, function, list(tasks), *shared)
    work = _Work(pool, function, shared)
    for task in tasks:
        work.send(task)
    return work.results


@contextmanager
def on_call(function: Callable[..., Found], tasks: Sequence[Task], *shared: Any) -> Iterator[Callable[[int], Found]]:
    """For tasks that may not be needed: it gives a way to ask once for each, by its index and in rising order.

    The other processes, which would be idle, work from the last one back.
    """
    pool = _pool.get()
    if pool is None:
        yield lambda index: function(*tasks[index], *shared)
        return
    work = _Work(pool, function, shared)
    try:
        for task in reversed(tasks):
            work.send(task)
        yield lambda index: work.take(len(tasks) - 1 - index)
    finally:
        for future, *_ in work.sent.values():
            future.cancel()


def in_threads(function: Callable[..., Found], tasks: Iterable[Task]) -> list[Found]:
    """As `each`, for work that is done in compiled code, on data too large to send."""
    pool = _pool.get()
    if pool is None:
        return each(function, tasks)
    threads = ThreadPoolExecutor(pool.size + 1)
    try:
        return list(threads.map(lambda task: function(*task), tasks))
    finally:
        threads.shutdown(cancel_futures=True)
