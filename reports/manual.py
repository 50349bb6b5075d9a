"""The pictures in `docs/figures/`."""

import io
import tempfile
import warnings
from itertools import pairwise
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch
from PIL import Image

from analytic import FrostMusulin, Morse
from numerical import find_resonances, solve
from verification import HBAR2_OVER_2U, InputWarning, levels, molecule, read_curve
from verification.render.style import BLUE, GREEN, ORANGE, SKY, VERMILION, WIDTH, panels, render


def pictures(dpi: int) -> dict[str, bytes]:
    """Each picture as a PNG, by its name."""
    drawn = {"resonance": _resonance, "flow": _flow}
    return {"bad_point": _bad_point(dpi)} | {name: render(draw, ["png"], dpi)["png"] for name, draw in drawn.items()}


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


def _resonance() -> Figure:
    """The effective potential of H2 at one ℓ, with its bound levels and its resonances."""
    well, mu, ell = FrostMusulin(4.7446, 0.7416, 1.711487215), 0.50391, 32
    r = np.linspace(0.6, 14, 3000)
    effective = well(r) + HBAR2_OVER_2U / mu * ell * (ell + 1) / r**2
    bound, held = solve(well, mu, ell=ell, threshold=well.De), find_resonances(well, mu, ell=ell)
    figure, (ax,) = panels(1, 1, 3.8)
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
    return figure


def _flow() -> Figure:
    """The way from the user's input to a result, with the place of each step in `verification/`."""
    figure, (ax,) = panels(1, 1, 4.4)
    ax.set(xlim=(0, WIDTH), ylim=(0, 4.4))
    ax.set_axis_off()
    left, middle, right = 1.3, 4.3, 7.6
    given = _box(ax, (left, 4.0, 2.4), "command line,\nTOML file, keywords", colour=ORANGE)
    tables = _box(ax, (middle, 4.0, 2.4), "file → table → columns", "readers/", ORANGE)
    specification = _box(ax, (left, 2.85, 2.4), "Specification", "molecules/specification.py")
    problem = _box(ax, (middle, 2.85, 2.4), "Problem", "molecules/problem.py")
    method = _box(
        ax, (middle, 1.7, 3.0), "Method: the solver, finite\ndifferences or a closed form", "spectra/methods.py"
    )
    spectrum = _box(ax, (right, 1.7, 2.5), "Spectrum", "spectra/spectrum.py")
    sums = _box(ax, (right, 2.85, 2.5), "sums, lines, comparisons", "thermodynamics/, spectra/")
    result = _box(ax, (right, 4.0, 2.5), "Result", "commands/")
    for start, end in (*pairwise([given, specification, problem, method, spectrum, sums, result]), (tables, problem)):
        _join(ax, start, end, "-|>")
    for x, package in ((middle - 0.9, "numerical"), (middle + 0.9, "analytic")):
        _join(ax, method, _box(ax, (x, 0.45, 1.4), package, colour=GREEN), "-")
    return figure


def _box(ax: Axes, where: tuple[float, float, float], title: str, place: str = "", colour: str = SKY) -> FancyBboxPatch:
    """Draw a step, and its place in the code. `where` is the x and the y of its centre, and its width."""
    (x, y, width), height = where, 0.72
    box = FancyBboxPatch((x - width / 2, y - height / 2), width, height, "round,pad=0,rounding_size=0.08")
    box.set(facecolor=(colour, 0.2), edgecolor=colour)
    ax.add_patch(box)
    ax.text(x, y + 0.11 if place else y, title, ha="center", va="center")
    below = 0.23 if "\n" in title else 0.14
    ax.text(x, y - below, place, ha="center", va="center", family="monospace", size=8.5, color="dimgrey")
    return box


def _join(ax: Axes, start: FancyBboxPatch, end: FancyBboxPatch, style: str) -> None:
    """Draw an arrow or a line from the edge of one box to that of another."""
    arrow = {"arrowstyle": style, "color": "black", "patchA": start, "patchB": end}
    ax.annotate("", (0.5, 0.5), (0.5, 0.5), xycoords=end, textcoords=start, arrowprops=arrow)
