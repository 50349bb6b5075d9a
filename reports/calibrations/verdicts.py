"""The verdict of `verify` on invented papers, half of which have one slip."""

import ast
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass
from random import Random
from typing import Any

import numpy as np

from numerical.diagnostics import muted
from numerical.types import Floats
from reports.calibrations.papers import FAMILIES, KINETIC, OLDER_CONSTANTS, Paper
from reports.calibrations.typesetting import STYLES, typeset
from verification import molecule, verify
from verification.errors import REFUSALS
from verification.render.document import Block, Document, from_rows
from verification.render.text import as_markdown

FULL = 1000
#: The seeds below this one were used while the verdict was being written.
FIRST_SEED = 100_000
SLIPS = ("none", "in E", "in a stand-in", "in a constant")
RIGHT, WRONG, NOT_JUDGED = "Right", "WRONG", "not judged"
#: What each convention puts in place of a symbol in E.
_CONVENTIONS = {
    "none": {},
    "n from 1": {"n": "(n - 1)"},
    "n from ℓ + 1": {"n": "(n - l - 1)"},
    "m for the mass": {"mu": "m"},
    "N dimensions": {"l": "(l + (N - 3)/2)"},
    "ℓ = 0 only": {"l": "0"},
}
#: A planted slip changes one of the lowest levels, or a stand-in near the well, by at least this part.
_FELT = 1e-6


@dataclass(frozen=True)
class Trial:
    """One paper."""

    seed: int
    #: The keywords of `molecule` that a referee would type.
    keywords: dict[str, Any]
    slip: str
    style: str
    convention: str


def draw(seed: int) -> Trial:
    """Odd seeds have a slip."""
    rng = Random(seed)
    slip, style = rng.choice(SLIPS[1:]) if seed % 2 else SLIPS[0], rng.choice(STYLES)
    units = rng.choice(list(KINETIC))
    mu = {"atomic": rng.choice([1.0, 0.75]), "rydberg": 0.5}.get(units) or round(rng.uniform(0.5, 2), 5)
    paper = rng.choice(FAMILIES)(rng, KINETIC[units] / mu)
    convention = rng.choice([each for each in _CONVENTIONS if not (each == "ℓ = 0 only" and slip == SLIPS[2])])
    keywords: dict[str, Any] = {"units": units, "mu": mu, "max_energy": paper.max_energy, "parameters": paper.values}
    if convention == "N dimensions":
        keywords["dimension"] = rng.randrange(3, 7)
    has_own = units in OLDER_CONSTANTS and paper.preset != "manning-rosen" and rng.random() < 0.5
    kinetic = "{}**2/(2*mu*{})".format(*rng.choice(OLDER_CONSTANTS[units])) if has_own else "hbar**2/(2*mu)"
    paper.parts = {"K": kinetic, **paper.parts}
    if convention == "ℓ = 0 only" and paper.preset not in ("yukawa", "hellmann", "frost-musulin"):
        paper.centrifugal = None
    known = paper.values | {"mu": mu, "hbar": (2 * KINETIC[units]) ** 0.5}
    if slip != SLIPS[0]:
        ells = np.arange(1 if convention == "ℓ = 0 only" else 3) + (keywords.get("dimension", 3) - 3) / 2
        paper = next(each for each in _slipped(paper, slip, rng) if _differs(each, paper, known, ells, slip))
    keywords |= _printed(paper, _CONVENTIONS[convention], style, rng)
    return Trial(seed, keywords, slip, style, f"{convention}, own constants" if has_own else convention)


def _printed(paper: Paper, symbols: dict[str, str], style: str, rng: Random) -> dict[str, str]:
    def renamed(text: str) -> str:
        return re.sub(r"\b\w+\b", lambda word: symbols.get(word[0], word[0]), text)

    parts = [(name, renamed(text)) for name, text in paper.parts.items()]
    energy, coefficients = [("E", renamed(paper.E)), *parts], list(paper.coefficients.items())
    formulas = {"E": energy if paper.centrifugal else energy + coefficients}
    if paper.centrifugal:
        formulas["centrifugal"] = [("1/r**2", paper.centrifugal), *coefficients]
    if paper.inverse_r:
        formulas["inverse_r"] = [("1/r", paper.inverse_r)]
    if is_typed := rng.random() < 0.7:
        formulas["V"] = [("V(r)", paper.V)]
    typed = {key: typeset(equations, style, rng) for key, equations in formulas.items()}
    return typed if is_typed else typed | {"potential": paper.preset}


def _slipped(paper: Paper, slip: str, rng: Random) -> Iterator[Paper]:
    """Copies with one slip each. One in a coefficient of a stand-in is carried through to E."""
    while True:
        copy = deepcopy(paper)
        if slip == SLIPS[1]:
            places = [(vars(copy), "E")] * 2 + [(copy.parts, name) for name in copy.parts if name != "K"]
        elif slip == SLIPS[2]:
            places = [(vars(copy), key) for key in ("centrifugal", "inverse_r") if vars(copy)[key]]
            places += [(copy.coefficients, name) for name in copy.coefficients]
        else:
            places = [(vars(copy), "E"), *((copy.parts, name) for name in copy.parts)]
        holder, key = rng.choice(places)
        holder[key] = _misprinted(holder[key], paper, rng) if slip == SLIPS[3] else _mutated(holder[key], rng)
        yield copy


def _mutated(text: str, rng: Random) -> str:
    """With one sign changed, one number or power changed, or one factor lost."""
    tree = ast.parse(text, mode="eval")
    node = rng.choice(list(ast.walk(tree)))
    if isinstance(node, ast.Constant) and isinstance(node.value, int):
        node.value = {1: 2, 2: rng.choice([1, 4])}.get(node.value, 2)
    elif isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        node.op = ast.Sub() if isinstance(node.op, ast.Add) else ast.Add()
    elif isinstance(node, ast.BinOp) and isinstance(node.left, ast.BinOp) and isinstance(node.left.op, ast.Mult):
        node.left = rng.choice([node.left.left, node.left.right])
    return ast.unparse(tree)


def _misprinted(text: str, paper: Paper, rng: Random) -> str:
    """With a wrong number for one constant: off by 0.1 % to 10 %, as by two digits that have changed places."""
    found = [each for each in re.finditer(r"[\w.]+", text) if each[0] in paper.values or re.match(r"\d{3}", each[0])]
    if not found:
        return text
    word, factor = rng.choice(found), 1 + rng.choice([-1, 1]) * 10 ** rng.uniform(-3, -1)
    value = np.format_float_positional(
        factor * float(paper.values.get(word[0], word[0])), 6, fractional=False, trim="-"
    )
    return f"{text[: word.start()]}({value}){text[word.end() :]}"


def _values(paper: Paper, text: str, known: dict[str, Any]) -> Any:
    """By Python itself."""
    scope = {name: getattr(np, name) for name in ("exp", "sqrt", "sinh", "cosh")} | known
    with np.errstate(all="ignore"):
        for name, part in (paper.coefficients | paper.parts).items():
            scope[name] = eval(part, scope)
        return eval(text, scope)


def _differs(slipped: Paper, paper: Paper, known: dict[str, float], ells: Floats, slip: str) -> bool:
    """Is it a real slip? One that changes nothing is not, nor one that only counts n in another way."""
    n, ell = np.meshgrid([0.0, 1.0], ells)
    at = {name: np.float64(value) for name, value in known.items()} | {"n": n, "l": ell, "r": np.array([0.9, 2.1])}

    def is_same(key: str, shift: Any = 0) -> bool:
        ours = _values(slipped, vars(slipped)[key], at | {"n": n + shift})
        return bool(np.allclose(ours, _values(paper, vars(paper)[key], at), rtol=_FELT, atol=0))

    try:
        if slip == SLIPS[2]:
            return not all(is_same(key) for key in ("centrifugal", "inverse_r") if vars(paper)[key])
        return not any(is_same("E", shift) for shift in (0, 1, -1, ell, -ell, ell + 1, -ell - 1))
    except ZeroDivisionError:
        return False


def verdict(trial: Trial) -> str:
    """A paper that is refused as input counts as not judged."""
    try:
        with muted(Warning):
            result = verify(molecule(**trial.keywords))
    except REFUSALS:
        return NOT_JUDGED
    found = result._analysis
    if found.algebra.passed is False or found.stand_ins_passed is False:
        return WRONG
    return RIGHT if found.algebra.passed else NOT_JUDGED


def _rows(name: str, trials: Sequence[Trial], verdicts: Sequence[str]) -> Iterator[list[Any]]:
    groups: dict[str, Counter[str]] = {}
    for trial, said in zip(trials, verdicts, strict=True):
        is_true = said == (RIGHT if trial.slip == SLIPS[0] else WRONG)
        for group in getattr(trial, name).split(", "):
            groups.setdefault(group, Counter()).update(["papers", "true" if is_true else said])
    for group, count in sorted(groups.items()):
        yield [f"{name}: {group}", *(count[each] for each in ("papers", "true", RIGHT, WRONG, NOT_JUDGED))]


def section(count: int = FULL) -> str:
    """This calibration's part of reports/calibration.md."""
    trials = [draw(seed) for seed in range(FIRST_SEED, FIRST_SEED + count)]
    verdicts = [verdict(each) for each in trials]
    rows = [row for name in ("slip", "style", "convention") for row in _rows(name, trials, verdicts)]
    false_right, false_wrong, unjudged = np.sum([row[3:] for row in _rows("slip", trials, verdicts)], axis=0)
    headings = {"papers with": "", "papers": "d", "true verdict": "d", 'false "Right"': "d", "false WRONG": "d"}
    blocks: list[Block] = [
        f"Each of {count:,} seeded papers takes one of {len(FAMILIES)} preset potentials, its usual stand-ins, one of "
        "the four systems of units and a convention, and prints its formulas in LaTeX, Unicode or plain text. Half "
        "have one slip. In E or in a stand-in that is a changed sign, number or power, or a lost factor. A slip in a "
        "coefficient of Pekeris's is carried through to E, so that the algebra holds. In a constant it is an error of "
        "0.1 % to 10 % in one place of E. A slip that changes nothing, or that only counts n in another way, is drawn "
        "again: no formula can tell the latter from a convention.",
        f'There are {false_right} false "Right" and {false_wrong} false WRONG, and {unjudged} papers '
        f"({100 * unjudged / count:.1f} %) are not judged or are refused as input.",
        from_rows(headings | {NOT_JUDGED: "d"}, rows),
    ]
    return "#" + as_markdown(Document("The verdict on a paper", blocks), "")
