"""The pictures in `docs/figures/`."""

import io
import tempfile
import warnings
from itertools import pairwise
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyBboxPatch
from PIL import Image

from analytic import APPROXIMATIONS, FrostMusulin, Morse
from numerical import find_resonances, solve
from verification import HBAR2_OVER_2U, InputWarning, levels, molecule, profile, read_curve, thermo
from verification.benchmarks.orders import study_convergence
from verification.molecules.building import problem_for
from verification.render.axes import panels
from verification.render.document import Picture
from verification.render.style import PALETTE, WIDTH, line, render

BLUE, VERMILION, GREEN, ORANGE, _, SKY = PALETTE
_H2, _MU = FrostMusulin(4.7446, 0.7416, 1.711487215), 0.50391


def pictures(dpi: int) -> dict[str, bytes]:
    """Each picture as a PNG, by its name."""
    drawn = [
        Picture("resonance", "", _resonance, 3.8),
        Picture("flow", "", _flow, 5.55),
        Picture("radial_equation", "", _radial_equation, 3.2),
        Picture("stand_ins", "", _stand_ins, 3.2),
        Picture("numerov", "", _numerov, 3.4),
        Picture("work_precision", "", _work_precision, 3.6),
        Picture("heat_capacity", "", _heat_capacity, 3.2),
    ]
    return {"bad_point": _bad_point(dpi)} | {each.name: render(each, ["png"], dpi)["png"] for each in drawn}


def _bad_point(dpi: int) -> bytes:
    """What `levels --curve --out` draws for an invented scan of HF, in which one energy is 0.15 eV too high."""
    r = np.geomspace(0.6, 5, 30).round(2)
    v = Morse(De=6.12, re=0.917, alpha=2.218)(r)
    v[12] += 0.15
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore", category=InputWarning):
        scan = Path(folder, "scan.txt")
        np.savetxt(scan, np.c_[r, v], fmt="%.5f")
        levels(molecule("HF", curve=read_curve(scan, "angstrom,eV")), ell=0).save(folder)
        picture = Image.open(io.BytesIO(Path(folder, "curve.png").read_bytes()))
    picture.thumbnail((WIDTH * dpi, WIDTH * dpi), Image.Resampling.LANCZOS)
    out = io.BytesIO()
    picture.save(out, "PNG")
    return out.getvalue()


def _resonance(ax: Axes) -> None:
    """The effective potential of H2 at one ℓ, with its bound levels and its resonances."""
    well, mu, ell = _H2, _MU, 32
    r = np.linspace(0.6, 14, 3000)
    effective = well(r) + HBAR2_OVER_2U / mu * ell * (ell + 1) / r**2
    bound, held = solve(well, mu, ell=ell, threshold=well.De), find_resonances(well, mu, ell=ell)
    ax.plot(r, effective, color=BLUE, label=f"effective potential, ℓ = {ell}")
    ax.axhline(well.De, color="grey", ls=":", lw=1, label="threshold")
    for energies, colour, label in ((bound.energy, GREEN, "bound level"), (held.energy, VERMILION, "resonance")):
        for i, energy in enumerate(energies):
            allowed = effective < energy
            barrier_beyond = np.maximum.accumulate(effective[::-1])[::-1] > energy
            inside, outside = (np.where(allowed & side, energy, np.nan) for side in (barrier_beyond, ~barrier_beyond))
            ax.plot(r, inside, color=colour, label=None if i else label)
            ax.plot(r, outside, color=colour, ls="--", lw=1)
    for energy, width in zip(held.energy, held.width, strict=True):
        ax.text(r[-1], energy + 0.005, f"Γ = {width:.0e} eV", color=VERMILION, ha="right", va="bottom")
    ax.set(xlim=(r[0], r[-1]), ylim=(effective.min() - 0.05, well.De + 0.5), xlabel="r (Å)", ylabel="energy (eV)")
    ax.legend(loc="lower right")


def _radial_equation(ax: Axes) -> None:
    """The effective potential of H2 and its bound levels, at three values of ℓ."""
    r = np.linspace(0.25, 5, 1000)
    _, axes = panels(ax, 1, 3, "y")
    for ax, ell in zip(axes, (0, 15, 30), strict=True):
        effective = _H2(r) + HBAR2_OVER_2U / _MU * ell * (ell + 1) / r**2
        energies = solve(_H2, _MU, ell=ell, threshold=_H2.De).energy
        ax.plot(r, np.where(effective[:, None] < energies, energies, np.nan), color=GREEN, lw=0.8)
        ax.plot(r, effective, color=BLUE)
        ax.axhline(_H2.De, color="grey", ls=":", lw=1)
        ax.set(xlim=(0, r[-1]), ylim=(0, 6), xlabel="r (Å)", title=f"ℓ = {ell}: {len(energies)} bound levels")
    axes[0].set(ylabel="energy (eV)")
    axes[0].text(r[-1], _H2.De + 0.1, "dissociation limit", color="dimgrey", ha="right")


def _stand_ins(ax: Axes) -> None:
    """The two powers of 1/r for H2, and what Pekeris's approximation puts in their place."""
    r, re = np.linspace(0.35, 2.5, 400), _H2.re
    form, y = APPROXIMATIONS["pekeris"](_H2, _MU), np.exp(-_H2.alpha * (r - re))
    inverse_square = (form.represented(r, 1) - form.represented(r, 0)) / (2 * HBAR2_OVER_2U / _MU)
    B0, B1, B2 = _H2.coulomb_coefficients
    pairs = {"$r_e^2/r^2$": ((re / r) ** 2, re**2 * inverse_square), "$r_e/r$": (re / r, B0 / y + B1 + B2 * y)}
    ground = r[_H2(r) < solve(_H2, _MU, n=0, ell=0).energy[0]]
    _, axes = panels(ax, 1, 2)
    for ax, (name, (true, stand_in)) in zip(axes, pairs.items(), strict=True):
        ax.plot(r, true, label="true", **line(0))
        ax.plot(r, stand_in, label="stand-in", **line(1))
        ax.axvspan(ground[0], ground[-1], color="grey", alpha=0.2, lw=0, label="classical range of the ground level")
        ax.set(xlim=(r[0], r[-1]), ylim=(-0.5, 3), xlabel="r (Å)", ylabel=name)
    axes[0].legend(loc="upper right")


def _numerov(ax: Axes) -> None:
    """One wavefunction of H2, and the error of its level on finer and finer grids."""
    study, r = study_convergence(problem_for("H2"), 9, 0), np.linspace(0.2, 2.8, 600)
    states = solve(_H2, _MU, n=study.n, ell=study.ell, wavefunctions=True).wavefunctions
    _, (left, right) = panels(ax, 1, 2)
    left.axhline(0, color="grey", lw=0.8)
    left.plot(r, states(study.n, study.ell, r), color=BLUE)
    left.set(xlabel="r (Å)", ylabel="u (1/√Å)", title=f"n = {study.n}, ℓ = {study.ell}: {study.n} nodes")
    names = ("one grid", "two grids", "three grids")
    for run in (each for each in study.runs if each.method == "numerov"):
        label = f"{names[run.stage]}: order {run.expected_order}"
        right.loglog(run.points, run.error, label=label, marker="o", markersize=3, **line(run.stage))
    right.axhline(1e-6, color="grey", ls=":", lw=1, label="default tolerance")
    right.set(xlim=(80, 3000), xlabel="grid points", ylabel="error (cm⁻¹)", title="its energy against mpmath's")
    right.legend()


def _heat_capacity(ax: Axes) -> None:
    """Cp of H2 from the solver's levels and from the closed form's, and their difference."""
    T = np.linspace(200, 6000, 117)
    exact, closed = (thermo("H2", T, model=model).Cp for model in ("exact", "pekeris"))
    _, (left, right) = panels(ax, 1, 2)
    left.plot(T, exact, label="exact levels", **line(0))
    left.plot(T, closed, label="closed form's levels", **line(1))
    left.set(xlabel="T (K)", ylabel="Cp (J/mol/K)")
    right.axhspan(-1, 1, color="grey", alpha=0.2, lw=0, label="within 1 %")
    right.plot(T, 100 * (closed / exact - 1), color=VERMILION)
    right.set(xlabel="T (K)", ylabel="error in Cp (%)")
    left.legend()
    right.legend(loc="lower left")


def _work_precision(ax: Axes) -> None:
    """The profiler's own figure for H2."""
    profile("H2").plot("work_precision", ax)


def _flow(ax: Axes) -> None:
    """The way from the user's input to a result, with the place of each step in `verification/`."""
    ax.set(xlim=(0, WIDTH), ylim=(0, 5.55))
    ax.set_axis_off()
    left, middle, right = 1.3, 4.3, 7.6
    given = _box(ax, (left, 5.15, 2.4), "command line,\nTOML file, keywords", colour=ORANGE)
    tables = _box(ax, (middle, 5.15, 2.4), "file → table → columns", "readers/", ORANGE)
    specification = _box(ax, (left, 3.42, 2.4), "Specification", "molecules/specification.py")
    problem = _box(ax, (middle, 3.42, 2.4), "Problem", "molecules/problem.py")
    method = _box(
        ax, (middle, 1.7, 3.0), "Method: the solver, finite\ndifferences or a closed form", "spectra/methods.py"
    )
    spectrum = _box(ax, (right, 1.7, 2.6), "Spectrum", "spectra/spectrum.py")
    sums = _box(ax, (right, 2.85, 2.6), "sums and lines", "thermodynamics/, spectra/")
    uses = _box(ax, (right, 4.0, 2.6), "errors, verdicts, timings", "accuracy/, referee/, benchmarks/")
    result = _box(ax, (right, 5.15, 2.6), "Result: wording and figures", "commands/")
    steps = [given, specification, problem, method, spectrum, sums, uses, result]
    for start, end in (*pairwise(steps), (tables, problem)):
        _join(ax, start, end, "-|>")
    for x, package in ((middle - 0.9, "numerical"), (middle + 0.9, "analytic")):
        _join(ax, method, _box(ax, (x, 0.45, 1.4), package, colour=GREEN), "-")


def _box(ax: Axes, where: tuple[float, float, float], title: str, place: str = "", colour: str = SKY) -> FancyBboxPatch:
    """Draw a step, and its place in the code. `where` is the x and the y of its centre, and its width."""
    (x, y, width), height = where, 0.72
    box = FancyBboxPatch((x - width / 2, y - height / 2), width, height, "round,pad=0,rounding_size=0.08")
    box.set(facecolor=(colour, 0.2), edgecolor=colour)
    ax.add_patch(box)
    ax.text(x, y + 0.11 if place else y, title, ha="center", va="center", size=10)
    below = 0.23 if "\n" in title else 0.14
    ax.text(x, y - below, place, ha="center", va="center", family="monospace", size=8.5, color="dimgrey")
    return box


def _join(ax: Axes, start: FancyBboxPatch, end: FancyBboxPatch, style: str) -> None:
    """Draw an arrow or a line from the edge of one box to that of another."""
    arrow = {"arrowstyle": style, "color": "black", "patchA": start, "patchB": end}
    ax.annotate("", (0.5, 0.5), (0.5, 0.5), xycoords=end, textcoords=start, arrowprops=arrow)
