"""The paper's figures, recomputed, with the exact potential added where it tells."""

import numpy as np
from matplotlib.figure import Figure

from verification.referee.frost_musulin.audit import Audit
from verification.referee.frost_musulin.recomputation import percent_off
from verification.render.style import BLUE, VERMILION, line, panels

_LADDERS = {"exact": "FM, solved exactly", "pekeris": "FM, closed form", "morse": "Morse"}


def potentials(audit: Audit) -> Figure:
    """Figure 1."""
    figure, axes = panels(1, 2, 3.4)
    for ax, (name, case) in zip(axes, audit.cases.items(), strict=True):
        r = case.fm.re * np.linspace(0.2, 6, 400)
        ax.plot(r, case.fm(r), color=BLUE, label="Frost–Musulin")
        ax.plot(r, case.fm.represented(r), "--", color=VERMILION, label="Pekeris representation")
        ax.set(title=name, xlabel="r (Å)", ylabel="V (eV)", ylim=(0, 1.5 * case.fm.De))
    axes[1].legend(loc="lower right")
    return figure


def ladders(audit: Audit) -> Figure:
    """Figure 2, as far as the paper prints its reference levels."""
    figure, axes = panels(2, 2, 5.6, sharex=True)
    for top, bottom, (name, case) in zip(axes[:2], axes[2:], audit.cases.items(), strict=True):
        for i, (model, label) in enumerate(_LADDERS.items()):
            top.plot(case.s_levels(model), label=label, **line(i))
            bottom.plot(percent_off(case.s_levels(model), case.observed), marker="so^"[i], **line(i))
        top.plot(case.observed, "ko", fillstyle="none", label='"Exp.", as printed')
        top.set(title=name, ylabel="E(n, 0) (eV)")
        bottom.set(xlabel="vibrational quantum number n", ylabel="deviation (%)")
    axes[0].legend()
    return figure


def cold(audit: Audit) -> Figure:
    """Figure 3."""
    figure, axes = panels(4, 2, 9.5)
    labels = ("F (kJ/mol)", "G (kJ/mol)", "total partition sum Q", "U (kJ/mol)", "Cv (J/mol/K)", "S (J/mol/K)")
    for k, (name, case) in enumerate(audit.cases.items()):
        for i, ell in enumerate((0, 5, 10, 15)):
            axes[k].plot(case.ladder.energy[case.ladder.ell == ell], marker=".", label=f"ℓ = {ell}", **line(i))
        axes[k].set(title=name, xlabel="vibrational quantum number n", ylabel="E(n, ℓ) (eV)")
        axes[k].locator_params(axis="x", integer=True)
        T, curves = audit.cold[name]
        for ax, label, values in zip(axes[2:], labels, curves, strict=True):
            ax.plot(T, values, label=name, **line(k))
            ax.set(xlabel="T (K)", ylabel=label)
    axes[4].set(yscale="log", ylim=(1e-2, None))
    axes[0].legend()
    axes[2].legend()
    return figure


def benchmark(audit: Audit) -> Figure:
    """Figure 4, with its insets as rows of their own."""
    figure, axes = panels(4, 3, 8.6, height_ratios=(2, 1, 2, 1))
    labels = {"Cp": "Cp (J/mol/K)", "gef": "−[G − H(298.15 K)]/T (J/mol/K)", "H": "H − H(298.15 K) (kJ/mol)"}
    for block, (name, case) in zip(axes.reshape(2, 2, 3), audit.cases.items(), strict=True):
        reference, models = case.functions("shomate"), {"FM": case.functions("paper"), "Morse": case.functions("morse")}
        for top, bottom, (key, label) in zip(*block, labels.items(), strict=True):
            for i, (model, values) in enumerate(list(models.items())[: 2 if key == "Cp" else 1]):
                top.plot(case.T, values[key], label=model, **line(i))
                bottom.plot(case.T, percent_off(values[key], reference[key]), **line(i))
            top.plot(case.T, reference[key], "ko", fillstyle="none", markersize=4, label="Shomate")
            top.set(title=name, ylabel=label)
            bottom.set(xlabel="T (K)", ylabel="deviation (%)")
    axes[0].legend()
    return figure


def two_channels(audit: Audit) -> Figure:
    """The J = 0+1 diagnostic, beside the full coupled sums."""
    figure, axes = panels(1, 2, 4.0)
    models = {
        "exact": "coupled, solved exactly",
        "pekeris": "coupled, closed form",
        "paper": "paper's factorised model",
        "two_channel": "J = 0 and 1 only",
    }
    for ax, (name, case) in zip(axes, audit.cases.items(), strict=True):
        for i, (model, label) in enumerate(models.items()):
            ax.plot(case.T, audit.claims[name].Cp[model], label=label, **line(i))
        ax.plot(case.T, audit.claims[name].Cp["shomate"], "ko", fillstyle="none", markersize=4, label="Shomate")
        ax.set(title=name, xlabel="T (K)", ylabel="Cp (J/mol/K)")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure
