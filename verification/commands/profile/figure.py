"""The figures of `profile`."""

from matplotlib.axes import Axes

from verification.benchmarks.profiling import Profile
from verification.molecules.systems import UnitSystem, labelled
from verification.render.axes import label, legend, whole_numbers
from verification.render.style import colour, dot, guide, line

_METHODS = {"numerov": "pekeris", "numerov_plain": "plain Numerov", "fd": "finite differences", "pyslise": "pyslise"}


def by_phase(result: Profile, ax: Axes) -> None:
    """The time of each phase."""
    phases = result.statistics.seconds
    ax.bar_label(
        ax.barh(list(phases), [1e3 * each for each in phases.values()], color=colour(0)), fmt="%.3g", padding=2
    )
    ax.invert_yaxis()
    ax.margins(x=0.2)
    label(ax, "time (ms)", title=f"{result.levels:,} levels in {1e3 * result.seconds:.3g} ms")


def work_precision(system: UnitSystem, result: Profile, ax: Axes) -> None:
    """Each method's time against its true error."""
    points = [each for each in result.work_precision.points if each.true_error]
    for index, (method, name) in enumerate(_METHODS.items()):
        if own := [(each.true_error, 1e3 * each.seconds) for each in points if each.method == method]:
            ax.loglog(*zip(*own, strict=True), marker="os^D"[index], markersize=dot(0.7), label=name, **line(index))
    ax.invert_xaxis()
    label(ax, labelled("true error", system.fine), "time (ms)")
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
