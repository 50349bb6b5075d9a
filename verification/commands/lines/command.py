"""`lines` and its result."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np

from numerical.constants import DEFAULT_TOLERANCE_CM1
from numerical.types import Bools, Floats, Ints, Selection
from verification.calls import unused
from verification.commands.lines.checks import check_dipole, check_populations, remarks
from verification.commands.lines.search import find_lines, levels_of
from verification.commands.lines.table import line_table
from verification.commands.options import (
    DeltaN,
    DipoleColumns,
    DipoleFunction,
    DipoleUnits,
    MethodName,
    OnProgress,
    SolverTolerance,
    Subject,
    Wavenumbers,
    command,
    quantum_numbers,
    subject,
)
from verification.errors import InputError, positive
from verification.molecules.building import problem_for
from verification.molecules.curves.curve import Curve
from verification.molecules.description import describe
from verification.molecules.dipole import Dipole, as_dipole
from verification.molecules.molecule import Molecule
from verification.options import Group, Option
from verification.readers.temperatures import temperatures
from verification.render.document import Block, Document, Facts, Picture, Table
from verification.render.phrases import counted, sentence
from verification.render.result import Result, Tables
from verification.spectra.methods import choose_method
from verification.spectra.pairing import LineChoice, wavenumber_range
from verification.spectra.spectrum import LevelRequest
from verification.spectra.transitions import Transitions, populations
from verification.spectra.upper_state import term_energy, upper_method, upper_state
from verification.thermodynamics.spin_weights import spin_weights
from verification.types import TableSource

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: In K: the temperature at which HITRAN gives intensities.
_HITRAN_TEMPERATURE = 296.0
#: People are shown this many lines at most. The data formats have them all.
_SHOWN = 100
#: What people are not shown, so that a row fits a terminal.
_DETAILS = ("wavenumber_error_cm-1", "lower_energy_cm-1", "r_centroid_error_angstrom", "A_error_per_s")


@dataclass(frozen=True, eq=False, repr=False)
class LineList(Result):
    """What `lines` returns: flat arrays, with an entry for each line. `table()` has every column, and the errors."""

    n_upper: Ints
    ell_upper: Ints
    n_lower: Ints
    ell_lower: Ints
    #: In cm⁻¹; None between two states without Te.
    wavenumber: Floats | None
    #: In 1/s, and in cm/molecule; None without a dipole or wavenumbers, and the second without a partition sum.
    A: Floats | None
    intensity: Floats | None
    #: None without an upper state.
    franck_condon: Floats | None
    #: Lines whose matrix element is too small beside its error to be believed.
    below_noise: Bools
    notes: tuple[str, ...]
    _lines: Transitions
    _dipole: Dipole | None
    _method: str
    _T: float
    _share: Floats

    def _document(self) -> Document:
        lines = self._lines
        facts = [("State" if lines.upper is lines.lower else "Lower state", describe(lines.lower.problem))]
        facts += [] if lines.upper is lines.lower else [("Upper state", describe(lines.upper.problem))]
        facts += [("Dipole", self._dipole.description)] if self._dipole else []
        facts += [("Temperature", f"{self._T:g} K")] if self.intensity is not None else []
        blocks: list[Block] = [Facts(facts), *map(sentence, self.notes)]
        if len(self.n_upper):
            blocks += [*self._pictures(), *self._excerpt()]
        kind = "Franck–Condon factor" if self.franck_condon is not None and not self._dipole else "line"
        return Document(f"{counted(len(self.n_upper), kind)} by {self._method}", blocks)

    def _remarks(self) -> Sequence[str]:
        return [f"the dipole is {self._dipole.description}", *self.notes] if self._dipole else self.notes

    def _excerpt(self) -> list[Block]:
        strength = self.franck_condon if self.intensity is None else self.intensity
        weight = np.nan_to_num(self._share[self._lines.second], nan=1.0)
        if strength is not None:
            weight = np.where(self.below_noise, -1.0, strength * (weight if self.intensity is None else 1.0))
        lines = self._lines.take(np.sort(np.argsort(-weight, kind="stable")[:_SHOWN]))
        columns = line_table(lines, self._dipole, self._T, self._share).columns
        table = Table([each for each in columns if each.name not in _DETAILS and not each.is_blank])
        if len(weight) <= _SHOWN:
            return [table]
        return [table, f"These are the {_SHOWN} that matter most at {self._T:g} K. --format csv gives them all."]

    def _pictures(self) -> list[Block]:
        def spectrum(ax: "Axes") -> None:
            from verification.commands.lines.figures import stick_spectrum

            stick_spectrum(self._lines, np.asarray(self.intensity), self._T, ax)

        def factors(ax: "Axes") -> None:
            from verification.commands.lines.figures import factor_map

            factor_map(self._lines, np.asarray(self.franck_condon), ax)

        pictures: list[Block] = []
        if self.intensity is not None:
            pictures.append(Picture("spectrum", "The lines above the noise, by the lower level's n.", spectrum, 5.5))
        if self.franck_condon is not None:
            pictures.append(
                Picture("franck_condon", "Franck–Condon factors. A white cell is not listed.", factors, 6.0)
            )
        return pictures

    def _tables(self) -> Tables:
        return {"lines": partial(line_table, self._lines, self._dipole, self._T, self._share)}

    def _report(self, command: str | None) -> Document:
        return self._document()


@command
def lines(
    molecule: Subject = None,
    dipole: DipoleFunction = None,
    *,
    upper: Annotated[
        Molecule | Curve | TableSource | None,
        Option(
            "An upper electronic state: a TOML file or a tabulated potential; in Python also what `molecule` or "
            "`read_curve` returns. The dipole is then the transition dipole.",
            Group.UPPER,
            "MOL|FILE",
        ),
    ] = None,
    Te: Annotated[float | str | None, Option("Its minimum above the lower state's.", Group.UPPER, unit="cm-1")] = None,
    upper_units: Annotated[
        str | Sequence[str] | None, Option("The units of its table.", Group.UPPER, "R,V", default="the lower curve's")
    ] = None,
    upper_columns: Annotated[
        str | Sequence[int | str] | None, Option("The columns of its table.", Group.UPPER, "R,V")
    ] = None,
    upper_asymptote: Annotated[float | None, Option("Its table's limit at large r.", Group.UPPER, "V", float)] = None,
    method: MethodName = None,
    n: Annotated[Selection, quantum_numbers("Only lines from these n of the lower level.", Group.LINES)] = None,
    ell: Annotated[
        Selection, quantum_numbers("Only lines from these ℓ of the lower level.", Group.LINES, "--l")
    ] = None,
    n_upper: Annotated[Selection, quantum_numbers("Only lines to these n, such as 0,2,5:9.", Group.LINES)] = None,
    delta_n: DeltaN = None,
    wavenumbers: Wavenumbers = None,
    T: Annotated[
        float, Option("That of the intensities, in K.", Group.LINES, "T", float, flags=("-T", "--temperature"))
    ] = _HITRAN_TEMPERATURE,
    cutoff: Annotated[
        float | None,
        Option("The least intensity in cm/molecule, or without a dipole the least factor.", Group.LINES, kind=float),
    ] = None,
    dipole_units: DipoleUnits = None,
    dipole_columns: DipoleColumns = None,
    tolerance_cm1: SolverTolerance = DEFAULT_TOLERANCE_CM1,
    progress: OnProgress = None,
    **definition: Any,
) -> LineList:
    """The P and R lines between a molecule's bound levels, or the Franck–Condon factors of two of its states.

    A closed form's lines come from its own levels and its own wavefunctions.
    """
    state = problem_for(subject(molecule, definition), dipole=dipole)
    excited = upper_state(upper, state, upper_units, upper_columns, upper_asymptote)
    if excited is None and Te is not None:
        raise InputError("{Te} places an upper state", "give {upper} too")
    unused("mass", because="lines depend on the reduced mass alone")
    kelvin, least = float(temperatures([T])[0]), None if cutoff in (None, 0) else positive(cutoff or 0, "the cut-off")
    function = as_dipole(dipole, state, dipole_units, dipole_columns)
    check_dipole(function, excited, state)
    term, notes = (0.0, []) if excited is None else term_energy(excited, state, Te)
    choice, how = (
        LineChoice(n, ell, n_upper, delta_n, wavenumber_range(wavenumbers)),
        LevelRequest(tolerance_cm1=tolerance_cm1),
    )

    methods = [choose_method(state, method)]
    lower, summed = higher, complete = levels_of(state, methods[0], how, choice)
    if excited is not None:
        methods.append(upper_method(excited, method, methods[0]))
        higher, complete = levels_of(excited, methods[1], how, choice)
    if not complete:
        notes.append(f"the spectrum is endless, and lines go up to n = {higher.n.max()}; --n-upper gives others")
    share = populations(lower, kelvin, spin_weights(state)) if summed else np.full(len(lower.n), np.nan)
    found = find_lines((higher, lower), term, function, choice, share, kelvin, least, progress)
    absolute = function is not None and term is not None
    if absolute:
        check_populations(lower, share, kelvin)
    elif len(found.first) <= _SHOWN:  # in a longer list it chooses the lines that people are shown
        unused("T", because="there are no intensities")
    return LineList(
        found.upper.n[found.first],
        found.upper.ell[found.first],
        lower.n[found.second],
        lower.ell[found.second],
        None if term is None else found.wavenumber,
        found.einstein.value if absolute else None,
        found.intensity(kelvin, share) if absolute and summed else None,
        None if found.overlap is None else found.overlap.value**2,
        found.below_noise,
        (*notes, *remarks(found, function)),
        found,
        function,
        " and ".join(dict.fromkeys(each.name for each in methods)),
        kelvin,
        share,
    )
