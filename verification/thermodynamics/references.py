"""Thermochemical references: the built-in Shomate fits, JANAF tables and NASA Glenn records."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from numerical.types import Floats
from verification.constants import GAS_CONSTANT
from verification.errors import InputError, caution
from verification.molecules.problem import Problem
from verification.readers.text import number, read_lines, shown
from verification.types import FilePath, as_paths

#: The gas constant in J/mol/K that NASA Glenn's coefficients were fitted with, 5.7 ppm above today's.
GLENN_GAS_CONSTANT = 8.31451

#: Rows of Cp and S in J/mol/K and H − H(298.15 K) in kJ/mol, for temperatures within its range.
Branch = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Reference:
    """Standard-state functions of a real gas, never used outside their range."""

    name: str
    #: The ends of the branches in K, rising. A joint belongs to the lower branch.
    joints: tuple[float, ...]
    branches: tuple[Branch, ...]

    def __call__(self, T: Floats) -> Floats:
        """Rows of Cp, S and H − H(298.15 K); NaN outside the range."""
        out = np.full((3, len(T)), np.nan)
        for low, high, branch in zip(self.joints, self.joints[1:], self.branches, strict=False):
            inside = (low <= T) & (high >= T) & np.isnan(out[0])
            out[:, inside] = branch(T[inside])
        return out


def _shomate(coefficients: Sequence[float], T: Floats) -> Floats:
    a, b, c, d, e, f, g, h = coefficients
    t = T / 1000
    return np.array(
        [
            a + b * t + c * t**2 + d * t**3 + e / t**2,
            a * np.log(t) + b * t + c * t**2 / 2 + d * t**3 / 3 - e / (2 * t**2) + g,
            a * t + b * t**2 / 2 + c * t**3 / 3 + d * t**4 / 4 - e / t + f - h,
        ]
    )


def _webbook(joints: tuple[float, ...], *rows: Sequence[float]) -> Reference:
    return Reference("NIST Shomate", joints, tuple(partial(_shomate, row) for row in rows))


#: From the NIST Chemistry WebBook, which fits the JANAF tables (Chase 1998).
SHOMATE = {
    "H2": _webbook(
        (298, 1000, 2500, 6000),
        (33.066178, -11.363417, 11.432816, -2.772874, -0.158558, -9.980797, 172.707974, 0),
        (18.563083, 12.257357, -2.859786, 0.268238, 1.97799, -1.147438, 156.288133, 0),
        (43.41356, -4.293079, 1.272428, -0.096876, -20.533862, -38.515158, 162.081354, 0),
    ),
    "LiH": _webbook((2000, 6000), (36.28729, 1.726031, -0.246189, 0.026761, -1.821426, 125.1104, 207.9025, 140.6242)),
}


#: Where the built-in reference is known to be one opinion among several.
CAVEATS = {
    "LiH": "Hot LiH has no tight reference: at 6000 K JANAF, which Shomate fits, gives Cp = 43.50 and NASA Glenn 37.55 "
    "J/mol/K, and the bound levels of the curve of Tung et al. (2011) give 33.02. A gap there is no measure of a model."
}


def references_for(problem: Problem, paths: FilePath | Sequence[FilePath] = ()) -> tuple[Reference, ...]:
    """The user's references, then the built-in one if the molecule has one."""
    built_in = [SHOMATE[problem.name]] if problem.name in SHOMATE else []
    return *read_references(paths, problem), *built_in


def read_references(paths: FilePath | Sequence[FilePath], problem: Problem) -> tuple[Reference, ...]:
    """Read the references in one file, or in several."""
    return tuple(read_reference(path, problem) for path in as_paths(paths))


def read_reference(path: FilePath, problem: Problem) -> Reference:
    """A NIST-JANAF table, or the molecule's record in a NASA Glenn file."""
    lines = read_lines(path)
    for i, line in enumerate(lines[:20]):
        if re.match(r"\W*T\s*[(/]K\)?\W+Cp", line, re.IGNORECASE):
            return _janaf(path, lines, i, problem)
    starts = [i for i, line in enumerate(lines[:-1]) if re.fullmatch(r" [1-9] .{47} [0-9].{26,}", lines[i + 1])]
    if not starts:
        raise InputError(f"{path} is neither a JANAF table nor a NASA Glenn record; give one as it is distributed")
    return _glenn(path, lines, starts, problem)


def _composition(problem: Problem) -> list[str] | None:
    """The two element symbols in capitals, sorted, with D and T apart from H."""
    formula = problem.species.formula
    if formula is None:
        return None
    heavy = {("H", 2): "D", ("H", 3): "T"}
    return sorted(heavy.get((n.symbol, n.mass_number), n.symbol.upper()) for n in (formula.first, formula.second))


def _check_species(path: FilePath, title: str, problem: Problem) -> None:
    """Refuse a JANAF table of another species. Its title ends with formula, charge and phase, as in C1O1+(g)."""
    formula = problem.species.formula
    found = re.findall(r"\b(((?:[A-Z][a-z]?[0-9]{0,2})+)([+-]*) ?\(([a-z,]+)\))", title)
    if not found:
        if formula is not None and not formula.charge and re.search(r"\b(cat|an)?ion\b", title, re.IGNORECASE):
            raise InputError(f"{path} is the table of an ion; give that of gaseous {problem.name}")
        caution(f"{path} has no title such as C1O1(g), so nothing shows that it is the table of {problem.name}")
        return
    whole, elements, signs, phase = found[-1]
    atoms = sorted(s.upper() for s, k in re.findall(r"([A-Z][a-z]?)([0-9]*)", elements) for _ in range(int(k or 1)))
    species = atoms, signs.count("+") - signs.count("-")
    if phase not in ("g", "ref") or (formula is not None and species != (_composition(problem), formula.charge)):
        raise InputError(f"{path} is the table of {whole}; give that of gaseous {problem.name}")
    if formula is None and signs:
        caution(f"{path} is the table of an ion, {whole}; check that {problem.name} is that ion")


def _janaf(path: FilePath, lines: list[str], header: int, problem: Problem) -> Reference:
    from scipy.interpolate import CubicHermiteSpline, CubicSpline

    _check_species(path, " ".join(lines[:header]), problem)
    rows: dict[float, list[float]] = {}
    for i, line in enumerate(lines[header + 1 :], header + 2):
        cells = [cell.strip('"').replace(",", ".") for cell in re.split(r"[\s;]+|,(?=.*\.)", line.strip())]
        if "<-->" in line:
            raise InputError(f"{path}, line {i}: the substance changes phase; give the table of the gas, marked (g)")
        values = [number(cell) for cell in cells[:5]]
        if not any(cells) or line.lstrip().startswith("#") or values[0] == 0:
            continue
        if len(values) < 5 or None in values:
            raise InputError(f"{path}, line {i}: {shown(line.strip())} lacks T, Cp, S, gef and H; mend the row")
        T, Cp, S, gef, H = (float(value or 0) for value in values)
        if abs(T * (S - gef) - 1000 * H) > 5 + 0.02 * T:
            raise InputError(f"{path}, line {i}: S, gef and H do not fit together at {T:g} K; keep JANAF's own columns")
        if rows.setdefault(T, [Cp, S, H]) != [Cp, S, H] or T < 0:
            raise InputError(f"{path}, line {i}: {T:g} K is negative, or stands twice with other values; mend the row")
    if len(rows) < 4:
        raise InputError(f"{path} has fewer than four rows above 0 K; give the whole table")
    grid = np.array(sorted(rows))
    heat, entropy, enthalpy = np.array([rows[each] for each in grid]).T
    Cp_of, H_of = CubicSpline(grid, heat), CubicHermiteSpline(grid, enthalpy, heat / 1000)
    S_of = CubicHermiteSpline(np.log(grid), entropy, heat)

    def branch(T: Floats) -> Floats:
        return np.array([Cp_of(T), S_of(np.log(T)), H_of(T)])

    return Reference("JANAF", (float(grid[0]), float(grid[-1])), (branch,))


def nasa9_basis(T: Floats) -> Floats:
    """What multiplies a₁…a₇, b₁ and b₂ in Cp/R, S/R and H/R (in K): shape (3, len(T), 9)."""
    zero, one, ln = np.zeros_like(T), np.ones_like(T), np.log(T)
    return np.array(
        [
            [T**-2, 1 / T, one, T, T**2, T**3, T**4, zero, zero],
            [-(T**-2) / 2, -1 / T, ln, T, T**2 / 2, T**3 / 3, T**4 / 4, zero, one],
            [-1 / T, ln, T, T**2 / 2, T**3 / 3, T**4 / 4, T**5 / 5, one, zero],
        ]
    ).transpose(0, 2, 1)


def nasa9(coefficients: Sequence[float] | Floats, formation: float, T: Floats, R: float = GAS_CONSTANT) -> Floats:
    """Cp, S and H − H(298.15 K) from nine coefficients and the enthalpy of formation in J/mol."""
    heat, entropy, enthalpy = R * nasa9_basis(T) @ np.asarray(coefficients)
    return np.array([heat, entropy, (enthalpy - formation) / 1000])


def _glenn(path: FilePath, lines: list[str], starts: list[int], problem: Problem) -> Reference:
    def field(i: int, start: int, stop: int) -> float:
        text = lines[i][start:stop].strip() if i < len(lines) else ""
        value = number(text)
        if value is None:
            raise InputError(
                f"{path}, line {i + 1}: columns {start + 1} to {stop} hold {shown(text)}, not a number; "
                "keep the record's fixed widths"
            )
        return float(value)

    def is_ours(i: int) -> bool:
        pairs = [
            (lines[i + 1][k : k + 2].strip().upper(), number(lines[i + 1][k + 2 : k + 8].strip()))
            for k in range(10, 50, 8)
        ]
        atoms = sorted(symbol for symbol, count in pairs if count and symbol != "E" for _ in range(int(count)))
        charge = -sum(count or 0 for symbol, count in pairs if symbol == "E")
        formula = problem.species.formula
        if formula is None:
            return len(starts) == 1 or lines[i].upper().split()[:1] == [problem.name.upper()]
        return atoms == _composition(problem) and charge == formula.charge and lines[i + 1][51] == "0"

    start = next((i for i in starts if is_ours(i)), None)
    if start is None:
        raise InputError(f"{path} has no record of gaseous {problem.name}; name the molecule by its formula")
    formation, joints, branches = field(start + 1, 65, 80), [field(start + 2, 0, 11)], []
    for i in range(start + 2, start + 2 + 3 * int(lines[start + 1][:2]), 3):
        coefficients = [field(i + 1, k, k + 16) for k in range(0, 80, 16)]
        coefficients += [field(i + 2, k, k + 16) for k in (0, 16, 48, 64)]
        if [field(i, k, k + 5) for k in range(23, 58, 5)] != list(range(-2, 5)) or field(i, 0, 11) != joints[-1]:
            raise InputError(f"{path}, line {i + 1}: only adjoining ranges with the powers −2 to 4 are understood")
        joints.append(field(i, 11, 22))
        branches.append(partial(nasa9, coefficients, formation, R=GLENN_GAS_CONSTANT))
    return Reference("NASA Glenn", tuple(joints), tuple(branches))
