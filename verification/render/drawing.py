"""Many figures at once. matplotlib is pure Python for the most part, so a second core needs a second process."""

import uuid
from collections.abc import Sequence
from contextlib import nullcontext

from verification.forking import cores_to_fork, forked, results
from verification.render.document import Picture
from verification.render.style import render

#: A report has at most eight figures, and each process repeats some loading of fonts.
_MOST_PROCESSES = 4
_inherited: dict[uuid.UUID, Sequence[Picture]] = {}


def draw_all(pictures: Sequence[Picture]) -> list[dict[str, bytes]]:
    """Each figure as PNG and as PDF."""
    key = uuid.uuid4()
    _inherited[key] = (
        pictures  # a figure cannot be pickled, so the processes find it in their copy of this one's memory
    )
    try:
        with forked(min(len(pictures), _MOST_PROCESSES, cores_to_fork())) or nullcontext() as pool:
            return list(results(pool, _draw, [(key, position) for position in range(len(pictures))]))
    finally:
        del _inherited[key]


def _draw(job: tuple[uuid.UUID, int]) -> dict[str, bytes]:
    key, position = job
    return render(_inherited[key][position].draw, ("png", "pdf"))
