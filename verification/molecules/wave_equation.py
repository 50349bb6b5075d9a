"""The equation u″ + Q(r, E) u = 0: with a typed Q, or with Schrödinger's for a field or between walls."""

import math
from dataclasses import dataclass, replace

from analytic import Formula
from analytic.toolkit import sides_of
from numerical.diagnostics import muted, spelled
from numerical.types import Selection
from verification.errors import InputError, InputWarning, note
from verification.molecules.definition import define, read_files
from verification.molecules.equation_kinds import is_wave_equation
from verification.molecules.molecule_file import with_file
from verification.molecules.problem import Problem
from verification.molecules.specification import STAND_INS, STATISTICS, Specification
from verification.molecules.systems import UnitSystem, with_unit
from verification.molecules.wave_formulas import Coefficient, EnergyCondition, EquationReader, has_mass, is_function

_TEXTS = ("Q", "V", "E", *STAND_INS)
#: The window of Schrödinger's equation where none is given. No level lies outside it in any of the units.
_EVERY_ENERGY = -1e12, 1e12


@dataclass(frozen=True, eq=False)
class WaveEquation:
    """An equation, where to look for its levels, and what a paper makes of it."""

    #: Has the units, the dimension and the mass. Where Q or V is typed, its potential is a mere placeholder.
    frame: Problem
    exact: Coefficient
    #: With the paper's stand-ins; None where it has none.
    approximate: Coefficient | None
    stand_ins: dict[str, Formula]
    #: Two, where the paper's energy has ± in it.
    conditions: tuple[EnergyCondition, ...]
    window: tuple[float, float]
    interval: tuple[float, float]
    #: False if Q is the same at every ℓ.
    rotates: bool
    #: True if m takes both signs.
    is_signed: bool
    specification: Specification
    title: str
    #: Each typed formula, as it was understood; and the values of the names in them.
    formulas: list[str]
    parameters: dict[str, float]

    @property
    def system(self) -> UnitSystem:
        """The units."""
        return self.frame.system

    @property
    def has_paper(self) -> bool:
        """True if an energy or a stand-in was typed."""
        return bool(self.conditions or self.stand_ins)

    @property
    def has_top(self) -> bool:
        """False if the window is open above."""
        return self.window[1] < _EVERY_ENERGY[1]

    def up_to(self, top: float) -> "WaveEquation":
        """The same, with a window that ends no higher."""
        return replace(self, window=(self.window[0], min(self.window[1], top)))

    def say_formulas(self) -> None:
        """Show each typed formula as it was understood."""
        for line in self.formulas:
            note(line, "read as")

    def __str__(self) -> str:
        (low, high), (start, end), system = self.window, self.interval, self.system
        where = [with_unit(f"r from {start:.10g} to {end:.10g}", system.length)] if start or end < math.inf else []
        if self.has_top:
            energies = f"E from {low:.10g} to {high:.10g}" if low > _EVERY_ENERGY[0] else f"E up to {high:.10g}"
            where.append(with_unit(energies, system.energy))
        return "; ".join([self.title, *where])


def wave_equation(typed: Specification, ell: Selection = None) -> WaveEquation | None:
    """The equation that a user poses, or None if it is an ordinary problem. `ell` are those that were chosen."""
    if not is_wave_equation(whole := with_file(typed), ell):
        return None
    equation = pose_equation(whole)
    equation.say_formulas()
    return equation


def pose_equation(specification: Specification) -> WaveEquation:
    """Check a specification whose TOML file is read, and compile its formulas."""
    _refuse_misfits(specification)
    texts = {key: str(text) for key in _TEXTS if (text := specification.given.get(key)) is not None}
    frame, main = _frame(specification, texts), "Q" if "Q" in texts else "V"
    reader = EquationReader(specification, frame, texts)
    stand_ins = {key: reader.plain(texts[key]) for key in STAND_INS if key in texts}
    typed = reader.angular(texts[main], ("r", "E"), main == "V") if main in texts else None
    if typed is not None and main == "V" and "E" in typed.formula.names:
        raise InputError("V has the energy E in it", "give the whole equation as {Q}", "rename that parameter")
    if typed is not None and main == "Q" and not {"r", "E"} <= typed.formula.names | reader.walls_alone:
        raise InputError(f"Q = {typed.formula} must depend on the distance r and on the energy E; write them so")
    exact, approximate = reader.coefficients(typed, stand_ins, main == "Q")
    conditions = tuple(reader.condition(*sides) for sides in sides_of(texts["E"])) if "E" in texts else ()
    interval = reader.span("interval", specification.interval) or (0.0, math.inf)
    low, high = reader.span("energies", specification.energies) or _EVERY_ENERGY
    if not low < (high := min(high, math.inf if frame.max_energy is None else frame.max_energy)):
        raise InputError("{max_energy} lies below the window of {energies}", "raise it")
    reader.warn_of_slips(typed is not None)
    is_signed = frame.dimension == 2 and (main == "V" or reader.has_m(typed))
    labels = {"centrifugal": "1/r² ≈", "inverse_r": "1/r ≈", "approximate_V": "V(r) ≈"}
    formulas = [f"{'Q' if main == 'Q' else 'V(r)'} = {typed.formula}"] if typed else []
    formulas += [*(f"{labels[key]} {each}" for key, each in stand_ins.items()), *map(str, conditions)]
    found = (
        exact,
        approximate,
        stand_ins,
        conditions,
        (low, high),
        interval,
        (main == "V" and interval[0] >= 0) or bool(typed and typed.rotates),
    )
    return WaveEquation(frame, *found, is_signed, specification, reader.title(typed, main), formulas, reader.numbers)


def _refuse_misfits(specification: Specification) -> None:
    given = specification.given
    if "Q" in given and (others := [key for key in ("V", "potential", "approximate_V") if key in given]):
        raise InputError(f"{spelled('Q')} is the whole equation; leave out {spelled(*others)}")
    if "Q" in given and "energies" not in given:
        raise InputError("{Q} needs a window in which to look", "give it as {energies:A:B}")
    if idle := [key for key in ("approximation", "terms", "energy", "electronic_states", *STATISTICS) if key in given]:
        raise InputError(f"such an equation has no built-in closed form and is no gas; leave out {spelled(*idle)}")
    if "curve" in given:
        raise InputError("a curve goes with none of {Q}, {energies}, {interval} and a negative m", "give a formula")
    if "inverse_r" in given and not given.keys() & {"Q", "V"}:
        raise InputError("here {inverse_r} needs a typed potential", "give {V}, or {approximate_V}")
    if "V" in given and "potential" in given:
        raise InputError("{V} and {potential} each give the potential", "keep one")


def _frame(specification: Specification, texts: dict[str, str]) -> Problem:
    """The ordinary problem with the same units, mass and named values, and the same potential if it is a preset."""
    bare = specification.without(*_TEXTS, "energies", "interval")
    if not (texts.keys() & {"Q", "V"} or is_function(specification.potential)):
        spans = f"{specification.energies} {specification.interval}"
        return define(read_files(bare), further_formula=" ".join([*texts.values(), spans]))
    bare = replace(bare, V="r^2", potential=None)
    with muted(InputWarning):
        return define(bare if has_mass(specification) else replace(bare, mu=1.0))
