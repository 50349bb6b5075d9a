"""The figures of `profile`."""

from matplotlib.axes import Axes

from verification.benchmarks.profiling import Profile, PysliseTiming
from verification.render.axes import label, legend, whole_numbers
from verification.render.style import colour, guide


def by_phase(result: Profile, ax: Axes) -> None:
    """The time of each phase."""
    phases = result.statistics.seconds
    ax.bar_label(
        ax.barh(list(phases), [1e3 * each for each in phases.values()], color=colour(0)), fmt="%.3g", padding=2
    )
    ax.invert_yaxis()
    ax.margins(x=0.2)
    label(ax, "time (ms)", title=f"{result.levels:,} levels in {1e3 * result.seconds:.3g} ms")


def by_tolerance(result: Profile, ax: Axes) -> None:
    """The time at each tolerance, and pyslise's."""
    times = [1e3 * each for each in result.by_tolerance.values()]
    ax.loglog(list(result.by_tolerance), times, "o-", color=colour(0), label="pekeris")
    if isinstance(result.peer, PysliseTiming):
        ax.loglog(1e-6, 1e3 * result.peer.seconds, "s", color=colour(1), label="pyslise")
    ax.invert_xaxis()
    label(ax, "tolerance (cm⁻¹)", "time (ms)")
    legend(ax)


def by_threads(result: Profile, ax: Axes) -> None:
    """The gain from each number of threads."""
    threads, gains = list(result.by_threads), [result.by_threads[1] / each for each in result.by_threads.values()]
    ax.plot(threads, gains, "o-", color=colour(0), label="measured")
    ax.plot(threads, threads, label="ideal", **guide(":"))
    ax.set_ylim(bottom=0)
    whole_numbers(ax.xaxis)
    label(ax, "threads", "speed-up")
    legend(ax)
