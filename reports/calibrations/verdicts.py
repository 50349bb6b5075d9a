"""The verdict of `verify` on invented papers, half of which have one slip."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any

import numpy as np

from numerical.diagnostics import muted
from numerical.types import Floats
from reports.calibrations import slips
from reports.calibrations.papers import FAMILIES, KINETIC, OLDER_CONSTANTS, SERIES, Paper, series, thermodynamics
from reports.calibrations.slips import IN_A_CONSTANT, IN_A_STAND_IN, IN_E
from reports.calibrations.typesetting import STYLES, typeset
from verification import Verification, molecule, verify
from verification.errors import REFUSALS
from verification.render.document import Block, Document, from_rows
from verification.render.text import as_markdown

FULL = 1000
#: The seeds below this one were used while the verdict was being written.
FIRST_SEED = 200_000
NO_SLIP = "none"
RIGHT, WRONG, NOT_JUDGED = "Right", "WRONG", "not judged"
#: What a paper prints besides its stand-ins and its energy, or in place of them; as often as it is drawn.
ENERGY, WAVEFUNCTION, FUNCTIONS, A_SERIES = "E alone", "a wavefunction", "Z and a function", "a series"
_KINDS = (ENERGY,) * 3 + (WAVEFUNCTION, FUNCTIONS) * 2 + (A_SERIES,)
#: What each convention puts in place of a symbol.
_CONVENTIONS = {
    "none": {},
    "m for the mass": {"mu": "m"},
    "zero at dissociation": {},
    "zero at the ground level": {},
    "n from 1": {"n": "(n - 1)"},
    "n from ℓ + 1": {"n": "(n - l - 1)"},
    "N dimensions": {"l": "(l + (N - 3)/2)"},
    "m in two dimensions": {"l": "(abs(m) - 1/2)"},
    "ℓ = 0 only": {"l": "0"},
}
_BOLTZMANN = 8.617333262145179e-5


@dataclass(frozen=True)
class Trial:
    """One paper."""

    seed: int
    #: The keywords of `molecule` that a referee would type, and those of `verify`.
    keywords: dict[str, Any]
    kind: str
    slip: str
    style: str
    convention: str
    further: dict[str, Any] = field(default_factory=dict)


@dataclass
class _Draft:
    """A paper while it is drawn."""

    rng: Random
    paper: Paper
    style: str
    symbols: Mapping[str, str]
    #: The values of its names, and the lowest ℓ that it speaks of, with the shift of the dimension.
    known: dict[str, float]
    ells: Floats

    def printed(self, left: str, formula: str, parts: Mapping[str, str]) -> str:
        """With its symbols, and with those of the parts that it needs."""
        needed = [(left, formula)]
        for name, text in reversed([*parts.items()]):
            needed += [(name, text)] if any(re.search(rf"\b{name}\b", each) for _, each in needed) else []
        return typeset([(name, self.renamed(text)) for name, text in needed], self.style, self.rng)

    def renamed(self, text: str) -> str:
        """With the symbols of its convention."""
        return re.sub(r"\b\w+\b", lambda word: self.symbols.get(word[0], word[0]), text)


def draw(seed: int) -> Trial:
    """Odd seeds have a slip."""
    rng, has_slip = Random(seed), bool(seed % 2)
    kind, style = rng.choice(_KINDS), rng.choice(STYLES)
    if kind == A_SERIES:
        return _series(seed, style, rng)
    slip = rng.choice([IN_E, IN_A_STAND_IN, IN_A_CONSTANT]) if has_slip and kind == ENERGY else NO_SLIP
    units = rng.choice(list(KINETIC))
    mu = {"atomic": rng.choice([1.0, 0.75]), "rydberg": 0.5}.get(units) or round(rng.uniform(0.5, 2), 5)
    paper = rng.choice(FAMILIES[-4:] if kind == FUNCTIONS and rng.random() < 0.6 else FAMILIES)(
        rng, KINETIC[units] / mu
    )
    possible = list(_CONVENTIONS)[: 4 if kind == FUNCTIONS else -1 if slip == IN_A_STAND_IN else None]
    convention = rng.choice([each for each in possible if paper.limit or each != "zero at dissociation"])
    keywords: dict[str, Any] = {"units": units, "mu": mu, "max_energy": paper.max_energy, "parameters": paper.values}
    dimension = {"N dimensions": rng.randrange(3, 7), "m in two dimensions": 2}.get(convention)
    keywords |= {"dimension": dimension} if dimension else {}
    has_own = units in OLDER_CONSTANTS and paper.preset != "manning-rosen" and rng.random() < 0.5
    kinetic = "{}**2/(2*mu*{})".format(*rng.choice(OLDER_CONSTANTS[units])) if has_own else "hbar**2/(2*mu)"
    paper.parts = {"K": kinetic, **paper.parts}
    is_still = convention == "ℓ = 0 only" and paper.preset not in ("yukawa", "hellmann", "frost-musulin")
    if is_still or (paper.centrifugal == "1/r**2" and slip != IN_A_STAND_IN and rng.random() < 0.5):
        paper.centrifugal = None
    known = paper.values | {"mu": mu, "hbar": (2 * KINETIC[units]) ** 0.5}
    ells: Floats = np.arange(1.0 if convention == "ℓ = 0 only" else 3.0) + ((dimension or 3) - 3) / 2
    draft, further = _Draft(rng, paper, style, _CONVENTIONS[convention], known, ells), {}
    ground = np.format_float_positional(slips.zeros(paper, known, ells[0])[1])
    origin = {"zero at dissociation": f" - {paper.limit}", "zero at the ground level": f" - ({ground})"}
    if kind == WAVEFUNCTION:
        further, slip = _wavefunction(draft, has_slip, dimension or 3), "in ψ" if has_slip else slip
    elif kind == FUNCTIONS:
        further, slip = _functions(draft, has_slip, _BOLTZMANN if units == "molecular" else 1.0)
    elif has_slip:
        others = slips.slipped(paper, slip, rng)
        draft.paper = next(each for each in others if slips.levels_differ(each, paper, known, ells, slip))
    keywords |= _levels(draft, origin.get(convention, ""))
    return Trial(seed, keywords, kind, slip, style, f"{convention}, own constants" if has_own else convention, further)


def _levels(draft: _Draft, origin: str) -> dict[str, str]:
    paper, parts = draft.paper, [(name, draft.renamed(text)) for name, text in draft.paper.parts.items()]
    energy, coefficients = [("E", draft.renamed(paper.E + origin)), *parts], list(paper.coefficients.items())
    formulas = {"E": energy if paper.centrifugal else energy + coefficients}
    if paper.centrifugal:
        formulas["centrifugal"] = [("1/r**2", paper.centrifugal), *coefficients]
    if paper.inverse_r:
        formulas["inverse_r"] = [("1/r", paper.inverse_r)]
    if is_typed := not paper.preset or draft.rng.random() < 0.7:
        formulas["V"] = [("V(r)", paper.V)]
    typed = {key: typeset(equations, draft.style, draft.rng) for key, equations in formulas.items()}
    return typed if is_typed else typed | {"potential": paper.preset}


def _wavefunction(draft: _Draft, has_slip: bool, dimension: int) -> dict[str, Any]:
    """u or R; with its norm, or with an open constant and perhaps as a hypergeometric function."""
    rng, parts = draft.rng, dict(draft.paper.psi)
    norm, u, hypergeometric = (parts.pop(key) for key in ("norm", "u", "hypergeometric"))
    psi = rng.choice([f"sqrt({norm})*{u}"] * 2 + [f"Cn*{u}", f"Cn*{hypergeometric}"])
    right = parts = parts | {"psi": f"{psi}/r" if dimension == 3 and rng.random() < 0.4 else psi}
    if has_slip:
        at = draft.paper, draft.known, draft.ells
        parts = slips.with_slip(right, lambda other: slips.wavefunctions_differ(other, right, *at), rng)
    return {"psi": draft.printed("psi(r)", parts.pop("psi"), parts)}


def _functions(draft: _Draft, has_slip: bool, k: float) -> tuple[dict[str, Any], str]:
    """Z and one function, in β or in T, at ℓ = 0 or 1."""
    rng, every, ell = draft.rng, thermodynamics(draft.paper), draft.rng.randrange(2)
    limit = round(rng.uniform(1, 4), 2) if "A" in draft.paper.ladder else rng.randint(1, 3 if draft.paper.ladder else 1)
    formulas = {name: every[name] for name in ("Z", rng.choice("UCSF"))}
    wrong = rng.choice(list(formulas)) if has_slip else ""
    if wrong:
        right, at = formulas[wrong], (draft.paper, draft.known | {"lam": limit}, ell, k)
        formulas[wrong] = slips.with_slip(right, lambda other: slips.functions_differ(other, right, *at), rng)
    draft.symbols = {**draft.symbols, **({"beta": "(1/(kB*T))"} if rng.random() < 0.5 else {})}
    printed = {
        name: draft.printed(name, dict(parts).pop(name), dict([*parts.items()][:-1]))
        for name, parts in formulas.items()
    }
    T = float(np.diff(slips.value(draft.paper, draft.paper.E, draft.known | {"n": np.arange(2.0), "l": 0}))[0]) / k
    return printed | {"sum_limit": limit, "ell": ell, "T": min(T, 1e4)}, f"in {wrong}" if wrong else NO_SLIP


def _series(seed: int, style: str, rng: Random) -> Trial:
    paper = right = series(rng)
    convention = rng.choice(["none", "n from 1", "n from ℓ + 1"])
    draft = _Draft(rng, paper, style, _CONVENTIONS[convention], paper.values, np.arange(3.0))
    if seed % 2:
        large = paper.values | {"delta": 0.3}  # where every term counts
        draft.paper = next(
            e for e in slips.slipped(right, IN_E, rng) if slips.levels_differ(e, right, large, draft.ells, IN_E)
        )
    keywords = {"units": "atomic", "parameters": paper.values, **_levels(draft, "")}
    further = {"series_in": "delta", "n": range(3), "ell": range(3)}
    return Trial(seed, keywords, A_SERIES, "in a series" if seed % 2 else NO_SLIP, style, convention, further)


def verdict(trial: Trial) -> str:
    """The verdict on the formula that has the slip; and else the worst on any. A refusal counts as not judged."""
    try:
        with muted(Warning):
            result = verify(molecule(**trial.keywords), **trial.further)
    except REFUSALS:
        return NOT_JUDGED
    assert isinstance(result, Verification)
    found = result._analysis
    said = {IN_E: found.stand_ins_passed is not False and found.algebra.passed}
    said |= {f"in {name}": each.passed for name, each in found.functions.items()}
    if "Z" in trial.further:
        said["in Z"] = found.printed_sum.passed if found.printed_sum else None
    if psi := found.wavefunction:
        is_open = "Cn" in psi.formula.names
        said["in ψ"] = psi.passed and (psi.normalised is None if is_open else psi.normalised)
    verdicts = [said[trial.slip]] if trial.slip in said else list(said.values())
    return WRONG if False in verdicts else NOT_JUDGED if None in verdicts else RIGHT


def _rows(name: str, trials: Sequence[Trial], verdicts: Sequence[str]) -> Iterator[list[Any]]:
    groups: dict[str, Counter[str]] = {}
    for trial, said in zip(trials, verdicts, strict=True):
        is_true = said == (RIGHT if trial.slip == NO_SLIP else WRONG)
        for group in getattr(trial, name).split(", "):
            groups.setdefault(group, Counter()).update(["papers", "true" if is_true else said])
    for group, count in sorted(groups.items()):
        yield [f"{name}: {group}", *(count[each] for each in ("papers", "true", RIGHT, WRONG, NOT_JUDGED))]


def section(count: int = FULL) -> str:
    """This calibration's part of reports/calibration.md."""
    trials = [draw(seed) for seed in range(FIRST_SEED, FIRST_SEED + count)]
    verdicts = [verdict(each) for each in trials]
    rows = [row for name in ("kind", "slip", "style", "convention") for row in _rows(name, trials, verdicts)]
    false_right, false_wrong, unjudged = np.sum([row[3:] for row in _rows("slip", trials, verdicts)], axis=0)
    headings = {"papers with": "", "papers": "d", "true verdict": "d", 'false "Right"': "d", "false WRONG": "d"}
    blocks: list[Block] = [
        f"Each of {count:,} seeded papers takes one of {len(FAMILIES)} preset potentials, its usual stand-ins, one of "
        "the four systems of units and a convention, and prints its formulas in LaTeX, Unicode or plain text. Some "
        "also print a wavefunction, as R or u and with or without its norm; or Z and one of U, C, S and F, in β or T. "
        f"Others print one of {len(SERIES)} perturbation series, up to the fourth order.",
        "Half have one slip: a changed sign, number or power, or a lost factor. A slip in a coefficient of Pekeris's "
        "is carried through to E, so that the algebra holds. In a constant it is an error of 0.1 % to 10 % in one "
        "place of E. A slip is drawn again if it changes E by less than a millionth, or another formula by less than "
        "a thousandth. So it is if no formula could tell it from a convention: another counting of n or zero of "
        "energy, R for u, or C over k. The formula with the slip must be called WRONG, and in a paper without one "
        "every formula must be called Right.",
        f'There are {false_right} false "Right" and {false_wrong} false WRONG, and {unjudged} papers '
        f"({100 * unjudged / count:.1f} %) are not judged or are refused as input.",
        from_rows(headings | {NOT_JUDGED: "d"}, rows),
    ]
    return "#" + as_markdown(Document("The verdict on a paper", blocks), "")
