"""Further processes, for work that is mostly Python and so gains nothing from threads."""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor, wait
from typing import Any, TypeVar

from verification.errors import LOGGER

Job = TypeVar("Job")
Done = TypeVar("Done")
#: Seconds between looks at a result. On Windows a wait with no end cannot be interrupted.
_PATIENCE = 0.2


def cores_to_fork() -> int:
    """The cores that forked processes could use. Forking is safe only on Linux, and with no other thread running."""
    safe = sys.platform == "linux" and threading.active_count() == 1 and multiprocessing.parent_process() is None
    return len(os.sched_getaffinity(0)) if safe else 1


def workers(count: int) -> Executor:
    """The `forked` processes, or as many threads where there can be none."""
    return forked(count) or _Threads(count)


def forked(count: int) -> Executor | None:
    """`count` forked processes; None where there can be none."""
    if min(count, cores_to_fork()) < 2:
        return None
    try:
        with warnings.catch_warnings():  # Python counts the idle threads of NumPy's BLAS, which knows how to fork
            warnings.filterwarnings("ignore", ".*multi-threaded.*", DeprecationWarning)
            return _Processes(count)
    except (OSError, NotImplementedError, BrokenExecutor):  # the system allows no further process
        return None


def results(pool: Executor | None, task: Callable[[Job], Done], jobs: Sequence[Job]) -> Iterator[Done]:
    """The task's result for each job, in order. With no pool, or once a worker has died, they are done in turn."""
    done = 0
    try:
        for result in () if pool is None else pool.map(task, jobs):
            done += 1
            yield result
    except BrokenExecutor:
        LOGGER.info("a worker process died, perhaps for lack of memory, so the rest of the work is done in turn")
    yield from map(task, jobs[done:])


class _Interruptible(Executor):
    """A `map` that Ctrl-C always reaches. It cancels no task, since a pool that breaks would trip over those."""

    def map(self, fn: Callable[..., Done], *iterables: Iterable[Any], **_: Any) -> Iterator[Done]:
        futures: list[Future[Done]] = [self.submit(fn, *row) for row in zip(*iterables, strict=True)]
        for future in futures:
            while not future.done():
                wait([future], _PATIENCE)
            yield future.result()


class _Threads(_Interruptible, ThreadPoolExecutor):
    """After an error or Ctrl-C no further task starts, and none is waited for."""

    def __exit__(self, kind: object, *_: object) -> None:
        self.shutdown(wait=kind is None, cancel_futures=True)


class _Processes(_Interruptible, ProcessPoolExecutor):
    """After an error or Ctrl-C the processes are ended at once."""

    def __init__(self, count: int) -> None:
        others = set(multiprocessing.active_children())
        super().__init__(count, multiprocessing.get_context("fork"), _start)
        self.submit(int).result()  # the first task forks them all, before the caller can start a thread
        self._own = set(multiprocessing.active_children()) - others

    def __exit__(self, kind: object, *_: object) -> None:
        if kind is not None:
            for process in self._own:
                process.kill()
        self.shutdown(wait=kind is None)


def _start() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """End this process if its parent is killed, which would leave it waiting for work for ever."""
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
