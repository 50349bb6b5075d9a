"""The figure of `profile`."""

from matplotlib.figure import Figure

from verification.benchmarks.profiling import Profile, PysliseTiming
from verification.render.style import BLUE, VERMILION, panels


def profile(result: Profile) -> Figure:
    """Time by phase, by tolerance and by threads."""
    figure, axes = panels(1, 3, 3.4, width_ratios=(3, 2, 2))
    phases = result.statistics.seconds
    axes[0].bar_label(axes[0].barh(list(phases), [1e3 * each for each in phases.values()], color=BLUE), fmt=" %.3g")
    axes[0].invert_yaxis()
    axes[0].margins(x=0.2)
    axes[0].set(xlabel="time (ms)", title=f"{result.levels:,} levels in {1e3 * result.seconds:.3g} ms")
    axes[1].loglog(
        list(result.by_tolerance),
        [1e3 * each for each in result.by_tolerance.values()],
        "o-",
        color=BLUE,
        label="pekeris",
    )
    if isinstance(result.peer, PysliseTiming):
        axes[1].loglog(1e-6, 1e3 * result.peer.seconds, "s", color=VERMILION, label="pyslise")
        axes[1].legend(loc="center left", frameon=True)
    axes[1].invert_xaxis()
    axes[1].set(xlabel="tolerance (cm⁻¹)", ylabel="time (ms)")
    threads = list(result.by_threads)
    axes[2].plot(
        threads,
        [result.by_threads[1] / each for each in result.by_threads.values()],
        "o-",
        color=BLUE,
        label="measured",
    )
    axes[2].plot(threads, threads, ":", color="0.4", label="ideal")
    axes[2].set(xlabel="threads", ylabel="speed-up", xticks=threads, ylim=(0, None))
    axes[2].legend(loc="lower right")
    return figure
