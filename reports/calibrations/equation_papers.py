"""The verdict of `verify` on invented papers with relativistic equations, fields and walls. Half have one slip."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from random import Random
from typing import Any

import numpy as np
from scipy.optimize import brentq

from numerical.diagnostics import muted
from reports.calibrations.slips import with_slip
from reports.calibrations.typesetting import STYLES, typeset
from reports.calibrations.verdicts import FIRST_SEED, NOT_JUDGED, RIGHT, WRONG
from verification import verify
from verification.errors import REFUSALS
from verification.render.document import Block, Document, from_rows
from verification.render.text import as_markdown

FULL = 300
#: A planted slip moves one of the judged levels by at least this much.
_FELT = 1e-5
_ROTOR = "l*(l + 1)/r**2"


@dataclass(frozen=True)
class EquationPaper:
    """A paper in Python's notation. Its first condition holds for the levels alone, and the others are squared."""

    equation: dict[str, str]
    conditions: list[tuple[str, str]]
    values: dict[str, float]
    window: tuple[float, float]
    ells: range = range(3)
    keywords: dict[str, Any] = field(default_factory=dict)


def _number(rng: Random, low: float, high: float) -> float:
    return round(rng.uniform(low, high), 3)


def coulomb(rng: Random) -> EquationPaper:
    """Klein–Gordon, Coulomb"""
    N, M = "(n + 1/2 + sqrt((l + 1/2)**2 - Z**2))", _number(rng, 1, 3)
    conditions = [
        ("Z*E/sqrt(M**2 - E**2)", N),
        ("Z**2*E**2", f"(M**2 - E**2)*{N}**2"),
        ("E", f"M/sqrt(1 + Z**2/{N}**2)"),
    ]
    return EquationPaper(
        {"Q": f"(E + Z/r)**2 - M**2 - {_ROTOR}"}, conditions, {"M": M, "Z": _number(rng, 0.2, 0.45)}, (-M, M)
    )


def hulthen(rng: Random) -> EquationPaper:
    """Klein–Gordon, Hulthén with Greene and Aldrich's stand-in"""
    decay = "((E + M)*V0/(alpha*(n + l + 1)) - alpha*(n + l + 1)/2)"
    equation = {
        "Q": f"E**2 - M**2 + 2*(E + M)*V0/(exp(alpha*r) - 1) - {_ROTOR}",
        "centrifugal": "alpha**2*exp(alpha*r)/(exp(alpha*r) - 1)**2",
    }
    values = {"M": 1.0, "V0": _number(rng, 0.03, 0.08), "alpha": _number(rng, 0.08, 0.15)}
    return EquationPaper(equation, [("sqrt(M**2 - E**2)", decay), ("M**2 - E**2", f"{decay}**2")], values, (-0.9999, 1))


def spin_oscillator(rng: Random) -> EquationPaper:
    """Dirac with spin symmetry, oscillator"""
    N, M = "(4*n + 2*l + 3)", _number(rng, 1, 10)
    conditions = [("(E - M)*sqrt(E + M)", f"sqrt(A)*{N}"), ("(E - M)**2*(E + M)", f"A*{N}**2")]
    equation = {"Q": f"(E + M)*(E - M - A*r**2) - {_ROTOR}"}
    return EquationPaper(equation, conditions, {"M": M, "A": _number(rng, 0.2, 2)}, (-M / 2, M + 20))


def pseudospin_kratzer(rng: Random) -> EquationPaper:
    """Dirac with pseudospin symmetry, Kratzer"""
    N, M = "(2*n + 1 + 2*sqrt((l + 1/2)**2 + (M - E)*A))", _number(rng, 1, 5)
    conditions = [(f"sqrt(M + E)*{N}", "Z*sqrt(M - E)"), ("(M + E)/(M - E)", f"Z**2/{N}**2")]
    values = {"M": M, "A": _number(rng, 0.1, 1), "Z": _number(rng, 0.5, 2)}
    return EquationPaper({"Q": f"(E - M)*(E + M - Z/r + A/r**2) - {_ROTOR}"}, conditions, values, (-M, 0.9 * M))


def field_and_flux(rng: Random) -> EquationPaper:
    """Fock and Darwin's, with a flux"""
    V = "(A + B**2/4)*r**2/2 + B*(m + eta)/2 + (2*m*eta + eta**2)/(2*r**2)"
    energy = "(2*n + abs(m + eta) + 1)*sqrt(A + B**2/4) + B*(m + eta)/2"
    values = {"A": _number(rng, 0.5, 2), "B": _number(rng, 0.2, 2), "eta": _number(rng, -0.9, 0.9)}
    return EquationPaper({"V": V}, [("E", energy)], values, (0, 40), range(-2, 2), {"dimension": 2})


def monopole(rng: Random) -> EquationPaper:
    """A global monopole, Coulomb"""
    energy = "-Z**2/(2*alpha**2*(n + 1/2 + sqrt(1/4 + l*(l + 1)/alpha**2))**2)"
    values = {"Z": _number(rng, 0.5, 2), "alpha": _number(rng, 0.5, 0.95)}
    return EquationPaper({"Q": f"(2*(E + Z/r) - {_ROTOR})/alpha**2"}, [("E", energy)], values, (-10, 0))


def trigonometric(rng: Random) -> EquationPaper:
    """Pöschl and Teller's, between its poles"""
    energy = "alpha**2*(2*n + 1 + sqrt(1/4 + 2*A/alpha**2 + l*(l + 1)) + sqrt(1/4 + 2*B/alpha**2))**2/2"
    equation = {"V": "A/sin(alpha*r)**2 + B/cos(alpha*r)**2", "centrifugal": "alpha**2/sin(alpha*r)**2"}
    values = {"A": _number(rng, 1, 5), "B": _number(rng, 1, 5), "alpha": _number(rng, 0.2, 1)}
    return EquationPaper(equation, [("E", energy)], values, (0, 200), keywords={"interval": "0:pi/(2 alpha)"})


FAMILIES = (coulomb, hulthen, spin_oscillator, pseudospin_kratzer, field_and_flux, monopole, trigonometric)


def _residual(paper: EquationPaper, left: str, right: str, n: int, ell: int) -> Callable[[Any], Any]:
    code, names = compile(f"({left}) - ({right})", "", "eval"), {"sqrt": np.sqrt, "n": n, "l": ell, "m": ell}
    return lambda E: eval(code, {**paper.values, **names, "E": np.asarray(E, np.float64)})


def _levels(paper: EquationPaper) -> Iterator[tuple[int, int, float]]:
    """Those that are judged, from the unsquared condition by Python and SciPy alone."""
    for ell in paper.ells:
        for n in range(3):
            residual = _residual(paper, *paper.conditions[0], n, ell)
            low, high = np.array(paper.window) + np.array([1e-12, -1e-12])
            if residual(low) * residual(high) < 0:
                yield n, ell, brentq(residual, low, high)


def _is_felt(paper: EquationPaper, sides: dict[str, str]) -> bool:
    """True unless some counting of n leaves a root at every level."""

    def has_root(n: int, ell: int, energy: float) -> bool:
        values = _residual(paper, sides["left"], sides["right"], n, ell)(energy + np.linspace(-_FELT, _FELT, 9))
        return bool(np.nanmin(values, initial=np.inf) <= 0 <= np.nanmax(values, initial=-np.inf))

    with np.errstate(all="ignore"):
        levels = list(_levels(paper))
        counted = (
            [(n + first + first_ell * abs(ell), ell, E) for n, ell, E in levels]
            for first, first_ell in ((0, 0), (1, 0), (1, 1))
        )
        return not any(all(has_root(*level) for level in each) for each in counted)


def run_trial(seed: int) -> tuple[str, bool, str]:
    """The family of one paper, whether it has a slip, as odd seeds do, and the verdict. A refusal is not judged."""
    rng, has_slip = Random(seed), bool(seed % 2)
    family, style = rng.choice(FAMILIES), rng.choice(STYLES)
    paper = family(rng)
    sides = dict(zip(("left", "right"), rng.choice(paper.conditions), strict=True))
    sides = with_slip(sides, lambda other: _is_felt(paper, other), rng) if has_slip else sides
    names = {"Q": "Q", "V": "V(r)", "centrifugal": "1/r**2"}
    typed = {key: typeset([(names[key], text)], style, rng) for key, text in paper.equation.items()}
    typed["E"] = typeset([(sides["left"], sides["right"])], style, rng)
    keywords = {"units": "atomic", "parameters": paper.values, "energies": paper.window, **typed, **paper.keywords}
    try:
        with muted(Warning):
            passed = verify(n=range(3), ell=paper.ells, **keywords).summary()["algebra"]["passed"]
    except REFUSALS:
        passed = None
    return str(family.__doc__), has_slip, {True: RIGHT, False: WRONG, None: NOT_JUDGED}[passed]


def section(count: int = FULL, first: int = FIRST_SEED) -> str:
    """This calibration's part of reports/calibration.md."""
    ends: dict[str, Counter[str]] = {str(each.__doc__): Counter() for each in FAMILIES}
    for family, has_slip, said in map(run_trial, range(first, first + count)):
        ends[family].update(["papers", "true" if said == (WRONG if has_slip else RIGHT) else said])
    headings = ("papers", "true verdict", 'false "Right"', "false WRONG", NOT_JUDGED)
    rows = [[name, *(each[key] for key in ("papers", "true", RIGHT, WRONG, NOT_JUDGED))] for name, each in ends.items()]
    blocks: list[Block] = [
        f"Each of {count:,} seeded papers prints its energy as a formula, as an equation in E, or as that equation "
        "squared, in LaTeX, Unicode or plain text. Half have one slip in it: a changed sign, number or power, or a "
        "lost factor. A slip is drawn again unless it moves one of the judged levels by 1e-5, however n counts.",
        from_rows({"equation": "", **dict.fromkeys(headings, "d")}, rows),
    ]
    return "#" + as_markdown(Document("The verdict on a paper with another equation", blocks), "")


if __name__ == "__main__":
    print(section(*map(int, sys.argv[1:])), end="")
