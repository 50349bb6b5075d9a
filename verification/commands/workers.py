"""The workers of the commands that have many like problems to solve, and the keywords that choose them."""

from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from typing import Annotated

from numerical import toolkit
from verification.forking import workers
from verification.options import Group, Option

OwnExecutor = Annotated[
    Executor | None,
    Option("Runs the problems. Only its `map` is used, and every task can be pickled.", Group.PYTHON),
]
Threads = Annotated[
    int | None,
    Option("Problems at a time.", Group.SOLVER, "N", int, default="every core; in Python 1, and None for all"),
]


def pool_of(
    executor: Executor | None, threads: int | None, prepare: Callable[[], object] = lambda: None
) -> AbstractContextManager[Executor | None]:
    """The user's executor, our own workers, or None to work in turn. Our own inherit what `prepare` loads."""
    if executor is not None or (count := toolkit.Workers(threads).threads) == 1:
        return nullcontext(executor)
    prepare()
    return workers(count)
