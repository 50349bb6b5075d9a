"""The process of the command `pekeris`, which is also `python -m verification`."""

import atexit
import gc
import os
import sys

#: About as many objects as loading the solver makes. Python's own choice is 700.
_ALLOCATIONS_PER_COLLECTION = 300_000


def run() -> None:
    """Set the process up for a short run, before anything loads NumPy, and then run the command."""
    # Our matrices are small. BLAS's threads gain nothing on them, and on a busy machine cost thirty times the work.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    # Figures go only to files. A notebook hands down its own backend, which matplotlib refuses where it is absent.
    os.environ["MPLBACKEND"] = "agg"
    # Much of a short command is importing numba, whose objects are no garbage: do not search them, going in or out.
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    atexit.register(gc.freeze)
    from verification.cli import INTERRUPTED, main

    status = main()
    if status == INTERRUPTED:  # an ordinary exit would wait for every thread that is still at work
        sys.stderr.flush()
        os._exit(status)
    sys.exit(status)


if __name__ == "__main__":
    run()
