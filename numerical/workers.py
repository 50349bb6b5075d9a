"""Threads over blocks of levels.

These are plain Python threads running kernels that release the GIL. Unlike numba's threading layers
they are safe to enter from several threads and after a fork, and Ctrl-C is seen between blocks.
"""

import operator
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import Self, TypeVar

import numba

from numerical.errors import SolverError

T = TypeVar("T")


class Workers:
    """The calling thread, and helpers that start only when there is more than one block of work."""

    def __init__(self, threads: int | None) -> None:
        self.threads = int(numba.config.NUMBA_NUM_THREADS) if threads is None else operator.index(threads)
        if self.threads < 1:
            raise SolverError("{threads} is {given}", "give 1 or more", "leave it out to use every core", given=threads)
        self._pool: ThreadPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool is not None:
            self._pool.shutdown(cancel_futures=True)

    def map(self, task: Callable[[slice], T], count: int, size: int) -> list[T]:
        """Run `task` on slices of range(count). They do not depend on the threads, so neither do results."""
        starts = range(0, count, size)
        helpers = min(self.threads, len(starts)) - 1
        if helpers < 1:
            return [task(slice(start, start + size)) for start in starts]
        waiting, done = deque(starts), {}

        def work() -> None:
            try:
                while True:
                    try:
                        start = waiting.popleft()
                    except IndexError:
                        return
                    done[start] = task(slice(start, start + size))
            finally:  # after an error or Ctrl-C, the others stop too
                waiting.clear()

        self._pool = self._pool or ThreadPoolExecutor(self.threads - 1, thread_name_prefix="pekeris")
        # Each thread gets the caller's context, so that a task's diagnostics are worded for the same audience.
        futures = [self._pool.submit(copy_context().run, work) for _ in range(helpers)]
        work()
        for future in futures:
            future.result()
        return [done[start] for start in starts]
