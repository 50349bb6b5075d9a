"""All that a user can say to define a molecule. Its fields are the keywords of `molecule`, the keys of a TOML file
and the options of every command that takes a molecule."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, fields, replace
from typing import Annotated, Any, Self

from analytic import APPROXIMATIONS, Approximation, Potential
from numerical.types import RadialFunction
from verification.molecules.curves import options as curves
from verification.molecules.curves.curve import Curve
from verification.molecules.parameters import ANHARMONIC, WELL_CONSTANTS, Parameters, Values, read_parameters
from verification.options import Group, Option, declared
from verification.readers.units import ENERGY, INVERSE_LENGTH, LENGTH, MASS
from verification.types import EnergyFormula, FilePath, TableSource

#: A number, or text with a unit such as "38267 cm-1".
Amount = float | str | None
#: Two ends, or text such as "0:1". An end may be a formula in the parameters.
Span = str | Sequence[float | str] | None

PotentialName = Annotated[
    str | Potential | type[Potential] | RadialFunction | None,
    Option(
        "A preset: see `pekeris potentials`. In Python also a `Potential`, a class of them, or a function V(r).",
        Group.POTENTIAL,
        "NAME",
        str,
        default="frost-musulin; a fit ranks them all",
    ),
]
NamedValues = Annotated[
    Parameters | None,
    Option(
        "The parameters of a preset or of typed formulas, such as Z=1,delta=0.1.",
        Group.POTENTIAL,
        "K=V,...",
        flags=("--set",),
        repeats="listed",
    ),
]
ApproximationName = Annotated[
    str | type[Approximation] | None,
    Option(
        f"One of {', '.join(APPROXIMATIONS)}. In Python also a class.",
        Group.CLOSED_FORM,
        "NAME",
        str,
        default="the potential's usual one",
    ),
]
Terms = Annotated[
    int | None, Option("The number of terms of a series, by default 4; or of the β's in a fit.", Group.CLOSED_FORM, "N")
]
MaxEnergy = Annotated[Amount, Option("Where the list of levels ends. An endless spectrum needs it.", Group.SPACE, "E")]


def _constant(help: str, unit: str = "", group: Group = Group.POTENTIAL) -> Option:
    return Option(help, group, unit=unit)


def _formula(help: str, group: Group = Group.CLOSED_FORM) -> Option:
    return Option(help, group, "FORMULA", str)


@dataclass(frozen=True, eq=False)
class Specification:
    """What was said, as it was said. None is what was not."""

    name: Annotated[
        FilePath | None,
        Option(
            "A catalogue name, a formula (D2, 6LiH, H37Cl), or a `.toml` file with these keywords. The keywords "
            "given beside it take the place of its own.",
            Group.ARGUMENT,
            kind=str,
        ),
    ] = None
    _: KW_ONLY
    potential: PotentialName = None
    parameters: NamedValues = None
    V: Annotated[str | None, _formula("A typed potential in r. It keeps its own zero of energy.", Group.POTENTIAL)] = (
        None
    )
    De: Annotated[Amount, _constant("The well's depth.", "eV")] = None
    D0: Annotated[Amount, _constant("In place of {De}, the depth from the ground level.", "eV")] = None
    re: Annotated[Amount, _constant("The equilibrium distance.", "angstrom")] = None
    omega: Annotated[Amount, _constant("The harmonic wavenumber ωe.", "cm-1")] = None
    omega_chi: Annotated[Amount, _constant("ωeχe, for matched-emo, the real model, and De from {D0}.", "cm-1")] = None
    alpha_e: Annotated[Amount, _constant("αe, for matched-emo and the real model.", "cm-1")] = None
    alpha: Annotated[Amount, _constant("In place of {omega}, the range parameter.", "1/angstrom")] = None
    alpha_re: Annotated[Amount, _constant("In place of {alpha}, the pure number α·re.")] = None

    approximation: ApproximationName = None
    terms: Terms = None
    E: Annotated[str | None, _formula("A paper's energy, in n and l.")] = None
    centrifugal: Annotated[str | None, _formula("What the paper puts in place of 1/r².")] = None
    inverse_r: Annotated[str | None, _formula("What it puts in place of 1/r in V, if it replaces that too.")] = None
    approximate_V: Annotated[str | None, _formula("What it puts in place of the whole of V.")] = None
    energy: Annotated[
        EnergyFormula | None, Option("A closed form as a function E(n, ell), from the potential's zero.", Group.PYTHON)
    ] = None

    mu: Annotated[Amount, _constant("The reduced mass.", "u", Group.SPECIES)] = None
    mass: Annotated[Amount, _constant("The total mass, for the entropy.", "u", Group.SPECIES)] = None
    nuclear_spin: Annotated[
        Amount | Sequence[Amount],
        Option(
            "One spin says that the nuclei are identical. Two, as 5,1/2, are each nucleus's in the formula's order.",
            Group.SPECIES,
        ),
    ] = None
    state: Annotated[
        str | None, Option("The electronic state, such as 1Sigma+ or 3Sigma_g-.", Group.SPECIES, "TERM", str)
    ] = None
    electronic_states: Annotated[
        FilePath | None,
        Option(
            "A table with each state's Te, omega, omega_chi, Be or re, and alpha_e, in place of the catalogue's.",
            Group.SPECIES,
            "FILE",
            str,
        ),
    ] = None

    units: Annotated[
        str | None,
        Option(
            "molecular (eV, Å, u), atomic (ħ = μ = 1), rydberg (ħ = 2μ = 1) or nuclear (MeV, fm, u).",
            Group.SPACE,
            "NAME",
            str,
        ),
    ] = None
    dimension: Annotated[
        int | None, Option("The dimension of space, which puts ℓ + (D - 3)/2 in place of ℓ.", Group.SPACE, "D")
    ] = None
    max_energy: MaxEnergy = None

    Q: Annotated[
        str | None, _formula("The Q of u″ + Q u = 0, in r, E and l. {E} may then be an equation in E.", Group.EQUATION)
    ] = None
    energies: Annotated[Span, Option("The window in which levels are sought.", Group.EQUATION, "A:B")] = None
    interval: Annotated[Span, Option("Walls or poles at these r. B may be inf.", Group.EQUATION, "A:B")] = None

    curve: Annotated[
        Curve | TableSource | None,
        Option(
            "A file that holds a table of r and V. In Python also all that `read_curve` takes or returns.",
            Group.CURVE,
            "FILE",
            str,
        ),
    ] = None
    curve_units: curves.CurveUnits = None
    columns: curves.Columns = None
    curve_lines: curves.CurveLines = None
    curve_range: curves.CurveRange = None
    keep_flaws: curves.KeepFlaws = None
    asymptote: curves.Asymptote = None
    wall_power: curves.WallPower = None
    tail_power: curves.TailPower = None
    tail_coefficient: curves.TailCoefficient = None

    @property
    def given(self) -> dict[str, Any]:
        """The keywords that have a value."""
        return {each.name: value for each in fields(self) if (value := getattr(self, each.name)) is not None}

    @property
    def stated_parameters(self) -> Values:
        """`parameters`, by name."""
        return read_parameters({} if self.parameters is None else self.parameters)

    def without(self, *keywords: str) -> Self:
        """The same, as if these had not been given."""
        nothing: dict[str, Any] = dict.fromkeys(keywords)
        return replace(self, **nothing)

    def overlaid(self, **keywords: Any) -> "Specification":
        """With further keywords. Each displaces whatever here says the same thing in another way."""
        over = Specification(**keywords)
        named = {*over.given, *over.stated_parameters}
        displaced = {key for keys in _ALTERNATIVES if named.intersection(keys) for key in keys}
        if over.curve is not None and self.curve is not None:
            displaced.update(CURVE)  # they describe the other file
        kept = {key: value for key, value in self.given.items() if key not in displaced}
        parameters = {key: value for key, value in self.stated_parameters.items() if key not in displaced}
        return Specification(**{**kept, **over.given, "parameters": parameters | over.stated_parameters})


#: Every keyword but the name, which the commands call MOL.
KEYWORDS = {name: each for name, each in declared(Specification).items() if name != "name"}
MODEL, CLOSED_FORM, CURVE = (
    tuple(name for name, each in KEYWORDS.items() if each.option.group is group)
    for group in (Group.POTENTIAL, Group.CLOSED_FORM, Group.CURVE)
)
#: Each constant's kind, and its unit when none is given.
CONSTANTS = {
    name: (kind, each.option.unit)
    for name, each in KEYWORDS.items()
    for kind in (ENERGY, LENGTH, INVERSE_LENGTH, MASS)
    if each.option.unit in kind.sizes
}
#: What a paper puts in place of a part of the equation.
STAND_INS = ("centrifugal", "inverse_r", "approximate_V")
#: What only a partition sum depends on.
STATISTICS = ("mass", "nuclear_spin", "state")
_ALTERNATIVES = (*WELL_CONSTANTS, *ANHARMONIC.items(), ("V", "potential", "Q"), ("mu",))
