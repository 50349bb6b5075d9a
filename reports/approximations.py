"""How far the usual approximations, and the usual shortcuts for the partition sum, can be trusted."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from numerical.types import Floats
from verification.accuracy.level_domain import level_domain
from verification.accuracy.level_errors import compare_form
from verification.constants import K_EV
from verification.molecules.building import problem_for
from verification.molecules.specification import Specification
from verification.readers.tolerances import Tolerance
from verification.render.axes import panels
from verification.render.document import Block, Document, Heading, Picture, Table, from_rows
from verification.render.style import line
from verification.spectra.closed_forms import closed_form
from verification.spectra.methods import NUMEROV, choose_method, find_levels
from verification.spectra.spectrum import LevelRequest
from verification.thermodynamics.ceiling import ceiling_of
from verification.thermodynamics.domain import passing_ranges, percent_errors
from verification.thermodynamics.functions import evaluate, internal
from verification.thermodynamics.partition_sums import coupled
from verification.thermodynamics.shortcuts import DIRECT, SHORTCUTS
from verification.thermodynamics.spin_weights import components
from verification.thermodynamics.summation import Motion, Summation

MOLECULES = ("H2", "LiH", "HCl", "CO", "N2", "I2")
#: Each well's further parameters, and the approximations that are tried on it.
WELLS: dict[str, tuple[dict[str, float], tuple[str, ...]]] = {
    "morse": ({}, ("pekeris", "series")),
    "deng-fan": ({}, ("pekeris", "greene-aldrich", "improved-greene-aldrich", "series")),
    "tietz-hua": ({"c": 0.1}, ("pekeris", "series")),
    "rosen-morse": ({}, ("pekeris", "series")),
    "frost-musulin": ({}, ("pekeris", "series")),
}
#: Each screened potential's parameters at the screening δ. All become −1/r at large r as δ → 0.
SCREENED: dict[str, Callable[[float], dict[str, float]]] = {
    "hulthen": lambda delta: {"Z": 1, "delta": delta},
    "yukawa": lambda delta: {"Z": 1, "delta": delta},
    "manning-rosen": lambda delta: {"A": 2 / delta, "alpha": 0.75, "b": 1 / delta},
}
FOR_SCREENED = ("greene-aldrich", "improved-greene-aldrich", "squared-greene-aldrich", "series")
SCREENINGS = (0.01, 0.025, 0.05, 0.075, 0.1, 0.15, 0.2)
#: n and ℓ of the states that papers tabulate first.
STATES = {"2p": (0, 1), "3d": (0, 2)}
#: In percent: a smaller error in these states may be the solver's own.
_FLOOR = 1e-5

Pair = tuple[str, str]


@dataclass(frozen=True, eq=False)
class Trial:
    """One closed form for one molecule."""

    #: In cm⁻¹, over the levels below half the depth.
    largest: float
    last_ell: int
    #: Cp's error in percent.
    T: Floats
    Cp: Floats


def report() -> Document:
    """Every number comes from the solver or from a direct sum."""
    wells = {name: _trials(name) for name in MOLECULES}
    screened = {potential: _screened(potential) for potential in SCREENED}
    shortcuts = {name: _shortcuts(name) for name in MOLECULES}
    caption = (
        "Left: the error that Pekeris's approximation puts in Cp, for Morse wells. Middle: the error in the energy of "
        "Hulthén's 2p state. Right: the error of each shortcut in C/k, for the Morse ladder of CO. The dotted level "
        "marks 1 %, or on the right 0.01."
    )
    blocks: list[Block] = [
        "A closed form replaces part of the radial equation so that it can be solved, and a shortcut then replaces the "
        "sum over its levels by an integral. These tables give the error of each. `pekeris compare` and "
        "`pekeris verify --sum NAME` give the same for any other potential or molecule. `series` is this project's own "
        "expansion about each ℓ's minimum, with four terms.",
        Picture("errors", caption, partial(_figure, wells, screened["hulthen"], shortcuts["CO"])),
        *_well_section(wells),
        *_screened_section(screened),
        *_shortcut_section(shortcuts),
    ]
    return Document("How far the usual approximations and shortcuts can be trusted", blocks)


def _trials(name: str) -> dict[Pair, Trial]:
    found = {}
    for potential, (parameters, approximations) in WELLS.items():
        subject = problem_for(Specification(name, potential=potential, parameters=parameters))
        exact, parts = (
            find_levels(subject, NUMEROV, LevelRequest(tolerance_cm1=1e-4)),
            components(subject, "equilibrium"),
        )
        T = ceiling_of(subject, exact.energy.min()).scan
        truth = evaluate(coupled(exact, parts), T, None)
        for each in approximations:
            form = closed_form(subject, each)
            levels = compare_form(subject, form, exact)
            found[potential, each] = Trial(
                float(np.nanmax(np.abs(levels.error[levels.exact < form.potential.limit / 2]))),
                level_domain(levels, Tolerance(10, False)).ell_max,
                T,
                percent_errors(evaluate(coupled(levels.ladder, parts), T, None), truth)[1],
            )
    return found


def _screened(potential: str) -> dict[Pair, Floats]:
    """By approximation and state, the energy's error in percent at each screening; NaN where there is no such state."""
    found = {(each, state): np.full(len(SCREENINGS), np.nan) for state in STATES for each in FOR_SCREENED}
    for k, delta in enumerate(SCREENINGS):
        subject = problem_for(Specification(potential=potential, parameters=SCREENED[potential](delta), units="atomic"))
        for state, (n, ell) in STATES.items():
            for exact in find_levels(subject, NUMEROV, LevelRequest(n=n, ell=ell)).energy:
                for each in FOR_SCREENED:
                    energy, exists = closed_form(subject, each).evaluate(n, ell)
                    found[each, state][k] = 100 * abs(energy / exact - 1) if exists and energy < 0 else np.nan
    return found


def _shortcuts(name: str) -> dict[str, Floats]:
    """For each shortcut, rows of T, of kT over the first step, of Z's error in percent, and of the error in C/k."""
    subject = problem_for(Specification(name, potential="morse"))
    ground, first = closed_form(subject).energy([0, 1], 0)
    T = np.geomspace((first - ground) / K_EV / 20, ceiling_of(subject, ground).T, 200)
    sums, method, found = Summation(subject, T), choose_method(subject, "pekeris"), {}
    direct = internal(sums.partition(method, DIRECT, Motion.VIBRATION), sums.kT)
    for each in SHORTCUTS:
        short = internal(sums.partition(method, each, Motion.VIBRATION), sums.kT)
        errors = 100 * (short.Z / direct.Z - 1), short.C_per_k - direct.C_per_k
        found[each] = np.array([T, K_EV * T / (first - ground), *errors])
    return found


def _by_molecule(heads: Pair, cells: Mapping[str, Mapping[Pair, Any]]) -> Table:
    rows = ((*pair, *(cells[name][pair] for name in MOLECULES)) for pair in cells[MOLECULES[0]])
    return from_rows(dict.fromkeys((*heads, *MOLECULES), ",g"), rows)


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")


def _well_section(wells: dict[str, dict[Pair, Trial]]) -> list[Block]:
    def table(cell: Callable[[Trial], Any]) -> Table:
        cells = {name: {pair: cell(trial) for pair, trial in trials.items()} for name, trials in wells.items()}
        return _by_molecule(("potential", "approximation"), cells)

    def valid_to(trial: Trial) -> float | None:
        warm = trial.T >= 298.15
        ranges = passing_ranges(trial.T[warm], trial.Cp[warm], 1.0)[0]
        return ranges[0][1] if ranges and abs(trial.Cp[warm][0]) <= 1 else None

    ceilings = ", ".join(f"{name} {wells[name]['morse', 'pekeris'].T[-1]:,g} K" for name in MOLECULES)
    return [
        Heading("Molecules"),
        "Each well has the catalogue's De, re and harmonic wavenumber, and Tietz–Hua's has c = 0.1. The closed form is "
        "compared with the solver's levels of the same well, so the well's own distance from the real molecule is not "
        "counted. This is the largest error in cm⁻¹ among the levels below De/2 that both have:",
        table(lambda trial: _rounded(trial.largest)),
        "This is the last ℓ up to which the n = 0 levels are within 10 cm⁻¹:",
        table(lambda trial: trial.last_ell if trial.last_ell >= 0 else None),
        "This is the temperature in K up to which Cp stays within 1 %, starting from room temperature. A dash means "
        "that it fails there already. The search ends where kT is a quarter of D0 and the molecule comes apart: "
        f"{ceilings}.",
        table(valid_to),
    ]


def _screened_section(screened: dict[str, dict[Pair, Floats]]) -> list[Block]:
    headings = dict.fromkeys(("potential", "state", "approximation", *(f"δ = {each:g}" for each in SCREENINGS)), "g")
    rows = (
        (
            potential,
            state,
            each,
            *(None if np.isnan(x) else f"{x:.2g}" if x > _FLOOR else f"< {_FLOOR:g}" for x in errors),
        )
        for potential, found in screened.items()
        for (each, state), errors in found.items()
    )
    return [
        Heading("Screened Coulomb potentials"),
        "The units are atomic, Z is 1, and δ is the screening. Manning–Rosen has b = 1/δ, A = 2b and α = 0.75. The "
        "table gives the error in percent of the state's energy. A dash means that the potential does not bind the "
        "state, or that the closed form has lost it.",
        from_rows(headings, rows),
    ]


def _shortcut_section(shortcuts: dict[str, dict[str, Floats]]) -> list[Block]:
    def valid_from(T: Floats, error: Floats, limit: float) -> float | None:
        ranges = passing_ranges(T, np.nan_to_num(error, nan=1e9), limit)[0]
        return ranges[-1][0] if ranges and ranges[-1][1] == T[-1] else None

    cells = {
        name: {
            (each, what): valid_from(rows[0], rows[row], limit)
            for each, rows in found.items()
            for what, row, limit in (("Z to 1 %", 2, 1.0), ("C/k to 0.01", 3, 0.01))
        }
        for name, found in shortcuts.items()
    }
    return [
        Heading("Shortcuts for the vibrational sum"),
        "Each [shortcut](../docs/thermodynamics.md#shortcuts-for-the-sum) is compared with the direct sum over the "
        "same Morse ladder at ℓ = 0. They are all expansions for high temperatures. The table gives the temperature in "
        "K from which one holds until the molecule comes apart. A dash means that it does not hold even there.",
        _by_molecule(("shortcut", "holds"), cells),
        "The plain integral leaves out half of the ground level's term. That is about ħω/2kT of Z, so it would need "
        "kT above 50 ħω to come within 1 %, and none of these molecules lasts so long.",
    ]


def _figure(
    wells: dict[str, dict[Pair, Trial]], hulthen: dict[Pair, Floats], shortcuts: dict[str, Floats], ax: Axes
) -> None:
    _, (left, middle, right) = panels(ax, 1, 3)
    for i, name in enumerate(MOLECULES):
        trial = wells[name]["morse", "pekeris"]
        left.plot(trial.T, np.abs(trial.Cp), label=name, **line(i))
    left.set(xlim=(100, 3e4), ylim=(1e-4, 30), xlabel="T (K)", ylabel="error in Cp (%)", title="Pekeris, on Morse")
    for i, each in enumerate(FOR_SCREENED):
        middle.plot(SCREENINGS, hulthen[each, "2p"], marker="o", markersize=3, label=each, **line(i))
    middle.set(ylim=(_FLOOR, 200), xlabel="screening δ", ylabel="error in E (%)", title="Hulthén, 2p")
    for i, (each, rows) in enumerate(shortcuts.items()):
        right.plot(rows[1], np.abs(rows[3]), label=each, **line(i))
    right.set(ylim=(1e-5, 10), xlabel="kT / (E₁ − E₀)", ylabel="error in C/k", title="Shortcuts, on CO")
    for panel, mark in ((left, 1), (middle, 1), (right, 0.01)):
        panel.axhline(mark, color="0.5", linewidth=0.8, linestyle=":")
        panel.set(xscale="log", yscale="log")
        panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols={left: 2, middle: 1, right: 1}[panel])
