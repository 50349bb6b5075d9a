"""Further processes, for work that is mostly Python and so gains nothing from threads."""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor, ThreadPoolExecutor


def cores_to_fork() -> int:
    """The cores that forked processes could use. Forking is safe only on Linux, and with no other thread running."""
    safe = sys.platform == "linux" and threading.active_count() == 1 and multiprocessing.parent_process() is None
    return len(os.sched_getaffinity(0)) if safe else 1


def workers(count: int) -> Executor:
    """The `forked` processes, or as many threads where there can be none."""
    return forked(count) or ThreadPoolExecutor(count)


def forked(count: int, prepare: Callable[[], object] | None = None) -> Executor | None:
    """`count` forked processes, each of which first calls `prepare`; None where there can be none."""
    if min(count, cores_to_fork()) < 2:
        return None
    try:
        with warnings.catch_warnings():  # Python counts the idle threads of NumPy's BLAS, which knows how to fork
            warnings.filterwarnings("ignore", ".*multi-threaded.*", DeprecationWarning)
            pool = ProcessPoolExecutor(count, multiprocessing.get_context("fork"), _start, (prepare,))
            pool.submit(int).result()  # the first task forks them all, before the caller can start a thread
    except (OSError, NotImplementedError, BrokenExecutor):  # the system allows no further process
        return None
    return pool


def _start(prepare: Callable[[], object] | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if prepare is not None:
        prepare()


def _end_with_parent() -> None:
    """End this process if its parent is killed, which would leave it waiting for work for ever."""
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
