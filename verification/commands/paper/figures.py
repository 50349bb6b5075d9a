"""The paper's figures, recomputed, with the exact potential added where it tells."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from verification.referee.frost_musulin.audit import Audit
from verification.referee.frost_musulin.recomputation import percent_off
from verification.render.axes import chemical, label, legend, panels, whole_numbers
from verification.render.style import dot, line, rings

_LADDERS = {"exact": "FM, solved exactly", "pekeris": "FM, closed form", "morse": "Morse"}
#: In the order of `Audit.cold`.
_COLD = ("$F$ (kJ/mol)", "$G$ (kJ/mol)", "$Q$", "$U$ (kJ/mol)", "$C_V$ (J/mol/K)", "$S$ (J/mol/K)")
_BENCHMARKS = {"Cp": "$C_p$ (J/mol/K)", "gef": "Gibbs function (J/mol/K)", "H": "$H-H_{298.15}$ (kJ/mol)"}


def potentials(audit: Audit, ax: Axes) -> None:
    """Figure 1."""
    frame, axes = panels(ax, 1, 2)
    for panel, (name, case) in zip(axes, audit.cases.items(), strict=True):
        r = case.fm.re * np.linspace(0.2, 6, 400)
        panel.plot(r, case.fm(r), label="Frost-Musulin", **line(0))
        panel.plot(r, case.fm.represented(r), label="Pekeris representation", **line(1))
        panel.set_ylim(0, 1.5 * case.fm.De)
        label(panel, "$r$ (Å)", title=chemical(name))
    label(ax, y="$V$ (eV)")
    legend(frame, axes)


def _over_deviations(ax: Axes, names: Sequence[str], x: str, y: str) -> tuple[Axes, list[Axes]]:
    """A column for each molecule, with a quantity over its deviation from the reference."""
    frame, axes = panels(ax, 2, 2, height_ratios=(3, 2))
    for top, bottom, name in zip(axes[:2], axes[2:], names, strict=True):
        bottom.sharex(top)
        top.tick_params(labelbottom=False)
        label(top, title=chemical(name))
        label(bottom, x)
    label(axes[0], y=y)
    label(axes[2], y="dev. (%)")
    return frame, axes


def ladders(audit: Audit, ax: Axes) -> None:
    """Figure 2, as far as the paper prints its reference levels."""
    frame, axes = _over_deviations(ax, list(audit.cases), "$n$", r"$E_{n0}$ (eV)")
    for top, bottom, case in zip(axes[:2], axes[2:], audit.cases.values(), strict=True):
        for i, (model, name) in enumerate(_LADDERS.items()):
            top.plot(case.s_levels(model), label=name, **line(i))
            bottom.plot(percent_off(case.s_levels(model), case.observed), marker="so^"[i], markersize=dot(), **line(i))
        top.plot(case.observed, label="Exp., as printed", **rings())
        whole_numbers(top.xaxis)
    legend(frame, axes)


def rotating_ladders(audit: Audit, ax: Axes) -> None:
    """The levels of figure 3."""
    frame, axes = panels(ax, 1, 2)
    for panel, (name, case) in zip(axes, audit.cases.items(), strict=True):
        for i, ell in enumerate((0, 5, 10, 15)):
            energies = case.ladder.energy[case.ladder.ell == ell]
            panel.plot(energies, marker=".", markersize=dot(), label=f"ℓ = {ell}", **line(i))
        whole_numbers(panel.xaxis)
        label(panel, "$n$", title=chemical(name))
    label(ax, y=r"$E_{n\ell}$ (eV)")
    legend(frame, axes)


def cold(chosen: Sequence[int], audit: Audit, ax: Axes) -> None:
    """Some functions of figure 3, by their place in `Audit.cold`."""
    frame, axes = panels(ax, len(chosen), 1, "x")
    for panel, row in zip(axes, chosen, strict=True):
        for k, (name, (T, curves)) in enumerate(audit.cold.items()):
            panel.plot(T, curves[row], label=chemical(name), **line(k))
        if _COLD[row] == "$Q$":
            panel.set(yscale="log", ylim=(1e-2, None))
        label(panel, y=_COLD[row])
    label(axes[-1], "$T$ (K)")
    legend(frame, axes)


def benchmark(key: str, audit: Audit, ax: Axes) -> None:
    """One quantity of figure 4, with its insets as a row of their own."""
    frame, axes = _over_deviations(ax, list(audit.cases), "$T$ (K)", _BENCHMARKS[key])
    for top, bottom, case in zip(axes[:2], axes[2:], audit.cases.values(), strict=True):
        reference, models = case.functions("shomate"), {"FM": case.functions("paper"), "Morse": case.functions("morse")}
        for i, (model, values) in enumerate(list(models.items())[: 2 if key == "Cp" else 1]):
            top.plot(case.T, values[key], label=model, **line(i))
            bottom.plot(case.T, percent_off(values[key], reference[key]), **line(i))
        top.plot(case.T, reference[key], label="Shomate", **rings())
    legend(frame, axes)


def two_channels(audit: Audit, ax: Axes) -> None:
    """The J = 0+1 diagnostic, beside the full coupled sums."""
    frame, axes = panels(ax, 1, 2, "y")
    models = {
        "exact": "coupled, exact",
        "pekeris": "coupled, closed form",
        "paper": "factorised",
        "two_channel": "$J$ = 0 and 1 only",
    }
    for panel, (name, case) in zip(axes, audit.cases.items(), strict=True):
        for i, (model, words) in enumerate(models.items()):
            panel.plot(case.T, audit.claims[name].Cp[model], label=words, **line(i))
        panel.plot(case.T, audit.claims[name].Cp["shomate"], label="Shomate", **rings())
        label(panel, "$T$ (K)", title=chemical(name))
    label(ax, y=_BENCHMARKS["Cp"])
    legend(frame, axes)
