"""One slip in an invented paper. Python and mpmath alone say whether it changes anything."""

import ast
import re
from collections.abc import Callable, Iterator, Mapping
from copy import deepcopy
from random import Random
from typing import Any

import mpmath
import numpy as np
from scipy import special

from numerical.types import Floats
from reports.calibrations.papers import Paper

IN_E, IN_A_STAND_IN, IN_A_CONSTANT = "in E", "in a stand-in", "in a constant"
#: A planted slip changes one of the lowest levels, or a stand-in near the well, by at least this part; and a
#: wavefunction, its norm or a thermodynamic function by the second.
_FELT, _CLEARLY = 1e-6, 1e-3
_IN_DOUBLES = {name: getattr(np, name) for name in ("exp", "sqrt", "sinh", "cosh")} | {
    "Gamma": special.gamma,
    "factorial": lambda n: special.gamma(n + 1),
    "laguerre": special.eval_genlaguerre,
    "jacobi": special.eval_jacobi,
    "hyp1f1": special.hyp1f1,
    "hyp2f1": special.hyp2f1,
}
_IN_MPMATH = {name: getattr(mpmath, name) for name in ("exp", "sqrt", "sinh", "log", "erfi", "pi")}


def slipped(paper: Paper, slip: str, rng: Random) -> Iterator[Paper]:
    """Copies with one slip each in the levels. One in a coefficient of a stand-in is carried through to E."""
    while True:
        copy = deepcopy(paper)
        if slip == IN_E:
            places = [(vars(copy), "E")] * 2 + [(copy.parts, name) for name in copy.parts if name != "K"]
        elif slip == IN_A_STAND_IN:
            places = [(vars(copy), key) for key in ("centrifugal", "inverse_r") if vars(copy)[key]]
            places += [(copy.coefficients, name) for name in copy.coefficients]
        else:
            places = [(vars(copy), "E"), *((copy.parts, name) for name in copy.parts)]
        holder, key = rng.choice(places)
        holder[key] = _misprinted(holder[key], paper, rng) if slip == IN_A_CONSTANT else _mutated(holder[key], rng)
        yield copy


def with_slip(parts: Mapping[str, str], differs: Callable[[dict[str, str]], bool], rng: Random) -> dict[str, str]:
    """A formula and its parts, with one slip that `differs` finds to matter."""
    while True:
        name = rng.choice(list(parts))
        copy = {**parts, name: _mutated(parts[name], rng)}
        try:
            if differs(copy):
                return copy
        except ZeroDivisionError:
            continue


def _mutated(text: str, rng: Random) -> str:
    """With one sign changed, one number or power changed, or one factor lost."""
    tree = ast.parse(text, mode="eval")
    node = rng.choice(list(ast.walk(tree)))
    if isinstance(node, ast.Constant) and isinstance(node.value, int):
        node.value = {1: 2, 2: rng.choice([1, 4])}.get(node.value, 2)
    elif isinstance(node, ast.BinOp) and isinstance(node.left, ast.UnaryOp):
        node.left = node.left.operand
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


def value(paper: Paper, text: str, known: Mapping[str, Any], further: Mapping[str, str] | None = None) -> Any:
    """A formula in the paper's parts and in `further` ones, by Python itself."""
    scope = _IN_DOUBLES | {name: np.float64(each) if np.isscalar(each) else each for name, each in known.items()}  # type: ignore[arg-type]
    with np.errstate(all="ignore"):
        for name, part in {**paper.coefficients, **paper.parts, **(further or {})}.items():
            scope[name] = eval(part, scope)
        return eval(text, scope)


def zeros(paper: Paper, known: Mapping[str, float], ell: float) -> list[float]:
    """The energies that a paper may count from: zero, the lowest level with this ℓ, and the dissociation limit."""
    return [0.0, float(value(paper, paper.E, {**known, "n": 0, "l": ell})), known.get(paper.limit, 0.0)]


def levels_differ(other: Paper, paper: Paper, known: dict[str, float], ells: Floats, slip: str) -> bool:
    """Is it a real slip? One that changes nothing is not, nor one that only counts n or the energy in another way."""
    n, ell = np.meshgrid([0.0, 1.0], ells)
    at, origins = known | {"n": n, "l": ell, "r": np.array([0.9, 2.1])}, zeros(paper, known, ells[0])

    def is_same(key: str, shift: Any = 0, offset: float = 0) -> bool:
        ours = value(other, vars(other)[key], at | {"n": n + shift}) + offset
        return bool(np.allclose(ours, value(paper, vars(paper)[key], at), rtol=_FELT, atol=0))

    try:
        if slip == IN_A_STAND_IN:
            return not all(is_same(key) for key in ("centrifugal", "inverse_r") if vars(paper)[key])
        shifts = (0, 1, -1, ell, -ell, ell + 1, -ell - 1)
        return not any(is_same("E", shift, a - b) for shift in shifts for a in origins for b in origins)
    except ZeroDivisionError:
        return False


def wavefunctions_differ(
    other: Mapping[str, str], parts: Mapping[str, str], paper: Paper, known: dict[str, float], ells: Floats
) -> bool:
    """True if the shape or the norm of a low level changes. To print R for u or u for R is no slip."""
    r = np.geomspace(1e-2, 1e3, 3000)
    changes = []
    for n, ell in ((0, ells[0]), (1, ells[0]), (0, ells[:2][-1])):
        ours, right = (
            value(paper, "psi", known | {"n": n, "l": ell, "r": r, "Cn": 1}, each) for each in (other, parts)
        )
        lives = np.nan_to_num(np.abs(right)) > 0.1 * np.nanmax(np.abs(right[np.isfinite(right)]))
        with np.errstate(all="ignore"):
            ratios = np.abs((ours + 0 * r)[lives] / right[lives]) * r[lives] ** np.array([[0], [1], [-1]])
            sizes = ratios.mean(axis=1, keepdims=True) if "Cn" in parts["psi"] else 1
            changes.append(~(np.abs(ratios / sizes - 1).max(axis=1) < _CLEARLY))
    return bool(np.any(changes, axis=0).all())


def functions_differ(
    other: Mapping[str, str], parts: Mapping[str, str], paper: Paper, known: dict[str, float], ell: float, k: float
) -> bool:
    """True if the last of the parts changes, other than by Boltzmann's `k`, or if it is Z by another zero of energy."""
    name, at = list(parts)[-1], known | {"l": ell}
    energies = value(paper, paper.E, at | {"n": np.arange(known["lam"] + 1)})
    numbers = {each: float(value(paper, each, at | {"n": 0})) for each in (*paper.coefficients, *paper.parts, *at)}

    def evaluated(formulas: Mapping[str, str], beta: float) -> Any:
        scope = _IN_MPMATH | {key: mpmath.mpf(each) for key, each in (numbers | {"beta": beta, "kB": k}).items()}
        scope["total"] = lambda term: sum(term(mpmath.mpf(each)) for each in energies)
        for key, text in formulas.items():
            scope[key] = eval(text.replace("total(", "total(lambda En: "), scope)
        return scope[name]

    betas = 1 / ((energies[1] - energies[0]) * np.array([0.5, 1.5, 5, 15]))
    with mpmath.workdps(100):
        pairs = [(beta, evaluated(other, beta), evaluated(parts, beta)) for beta in betas.tolist()]
        if name == "Z":
            origins = {*zeros(paper, known, ell), zeros(paper, known, 0)[1]}
            return all(any(abs(a * mpmath.exp(-beta * z) / b - 1) > _CLEARLY for beta, a, b in pairs) for z in origins)
        if name in "UF":
            return any(abs(a - b) * beta > _CLEARLY for beta, a, b in pairs)
        return all(any(abs(a * unit - b) > _CLEARLY * max(k, abs(b)) for _, a, b in pairs) for unit in (1, k))
