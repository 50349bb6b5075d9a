"""`fit` and its result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from typing import Annotated, Any

import numpy as np
from threadpoolctl import threadpool_limits

from numerical.diagnostics import audience, muted
from numerical.types import Selection
from verification.calls import unused
from verification.commands.fit.presentation import Findings, own_parameters
from verification.commands.options import MOL, OnProgress, command, quantum_numbers
from verification.errors import InputError, InputWarning, caution
from verification.fitting.data import ZEROS, MeasuredLevels
from verification.fitting.fitted_molecule import as_toml, is_plain, keywords_of
from verification.fitting.observations import observed_levels, observed_points
from verification.fitting.request import Fixed, items_of, request_of
from verification.molecules.curves.curve import Curve
from verification.molecules.definition import define, read_files
from verification.molecules.molecule import Molecule, ground_state
from verification.molecules.molecule_file import with_file
from verification.molecules.specification import STAND_INS, Specification
from verification.options import Group, Option
from verification.readers.arrays import as_file
from verification.readers.measured_levels import MeasuredTable
from verification.render.data import records
from verification.render.document import Block, Cell, CommandLine, Document, Heading, Picture
from verification.render.files import Files
from verification.render.phrases import package_version
from verification.render.result import Result, Tables
from verification.types import FilePath, TableSource

#: The keywords that say nothing about a curve.
_CLOSED_FORM = ("approximation", "E", "energy", *STAND_INS)
_FOR_LEVELS = ("column", "unit", "uncertainty", "select", "zero", "n", "ell", *_CLOSED_FORM)


@dataclass(frozen=True, eq=False, repr=False)
class Fits(Result):
    """What `fit` returns. Its table has a row for each potential, the best first. All else is about the best."""

    _findings: Findings
    _asked: Specification
    #: The notes and warnings that were given on the way.
    _readings: list[str]

    @property
    def molecule(self) -> Molecule:
        """The molecule with the fitted potential, to pass to any other function."""
        with muted(InputWarning):
            return Molecule(define(read_files(Specification(**self._keywords()), real=True)))

    @property
    def parameters(self) -> dict[str, float]:
        """The best potential's parameters, by name."""
        return {name: each.value for name, each in own_parameters(self._findings.best).items()}

    @property
    def standard_errors(self) -> dict[str, float]:
        """Each parameter's standard error: 0 if it is held, and infinite if it has no effect of its own."""
        return {name: each.error for name, each in own_parameters(self._findings.best).items()}

    def residuals(self) -> dict[str, list[Cell]]:
        """The columns of `residuals.csv` by name."""
        return self.table("residuals")

    def _keywords(self) -> dict[str, Any]:
        return keywords_of(self._findings.fit, self._asked)

    def _document(self) -> Document:
        return Document(self._findings.title, self._findings.blocks())

    def _tables(self) -> Tables:
        return {"fit": self._findings.table, "residuals": self._findings.residuals}

    def _data(self) -> Any:
        """The table's rows for JSON. The best row also has the keys of `molecule.toml`."""
        best, *others = records(self._table())
        keywords = self._keywords()
        return [{**best, "molecule": keywords if is_plain(keywords) else None}, *others]

    def _remarks(self) -> Sequence[str]:
        return self._findings.remarks()

    def _attachments(self) -> Files:
        findings, keywords = self._findings, self._keywords()
        if not is_plain(keywords):
            caution("no molecule.toml is written, because a file cannot hold a Python function or class")
            return {}
        miss = findings.fine(findings.fit.rms)
        origin = f"{findings.best.name}, fitted to {findings.observed.source} with an rms miss of {miss}."
        return {"molecule.toml": as_toml(keywords, [origin, *findings.doubts()])}

    def _report(self, command: str | None) -> Document:
        findings = self._findings
        blocks: list[Block] = [
            *findings.blocks(),
            Heading("Figures"),
            *self._pictures(),
            *([Heading("Notes and warnings")] if self._readings else []),
            *self._readings,
            Heading("To repeat this"),
            f"Made by pekeris {package_version()}.",
            *([CommandLine(command)] if command else []),
        ]
        return Document(findings.title, blocks)

    def _pictures(self) -> list[Picture]:
        from verification.commands.fit import figures

        findings = self._findings
        pictures = [
            Picture("curves", "The fitted potential, and any that come next.", partial(figures.draw_curves, findings))
        ]
        if findings.outcomes[1:]:
            pictures.insert(
                0, Picture("ranking", "The presets, the best first.", partial(figures.draw_ranking, findings))
            )
        if findings.observed.curve is None:
            pictures.append(
                Picture(
                    "residuals", f"The residuals of {findings.best.name}.", partial(figures.draw_residuals, findings)
                )
            )
        return pictures


@command
def fit(
    molecule: Annotated[Molecule | Specification | FilePath | None, MOL] = None,
    *,
    levels: Annotated[
        TableSource | None,
        Option(
            "Measured levels, with n or v, ℓ, J or N, and an energy; in Python also a dict or a DataFrame. Or else "
            "give {curve}.",
            Group.TABLE,
            "FILE",
            str,
        ),
    ] = None,
    column: Annotated[
        int | str | None, Option("The column of energies, by number or heading.", Group.TABLE, default="the first")
    ] = None,
    unit: Annotated[
        str | None,
        Option("Its unit, such as eV, cm-1 or hartree.", Group.TABLE, default="from the heading or the values"),
    ] = None,
    uncertainty: Annotated[
        int | str | None,
        Option("The column of uncertainties, or none for equal weights.", Group.TABLE, default="from the headings"),
    ] = None,
    select: Annotated[
        Fixed | None,
        Option("Only the rows with these cells, such as state=X.", Group.TABLE, "HEADING=CELL", repeats="listed"),
    ] = None,
    zero: Annotated[
        str, Option("Where the energies count from, if that is known.", Group.TABLE, "NAME", choices=ZEROS)
    ] = ZEROS[0],
    n: Annotated[Selection, quantum_numbers("Only the levels with these n, such as 0:5.", Group.LEVELS)] = None,
    ell: Annotated[Selection, quantum_numbers("Only those with these ℓ.", Group.LEVELS, "--l")] = None,
    fix: Annotated[
        Fixed | None,
        Option("Parameters to hold, such as re or De=4.7.", Group.POTENTIAL, "K[=V],...", repeats="listed"),
    ] = None,
    progress: OnProgress = None,
    **definition: Any,
) -> Fits:
    """Fit a potential to measured levels or to a curve. Without `potential` or `V`, fit and rank every preset.

    Further keywords are those of `molecule`. Among them `curve` is here the data, `terms` is the number of β's of an
    EMO or an MLR, and `approximation` or `E` is a closed form to fit through.

    Raises:
        InputError: There are too few levels, or the fit does not converge.

    Warns:
        InputWarning: Of levels that are left out or unbound, and of parameters that the data do not determine.
    """
    if isinstance(molecule, Molecule):
        molecule = ground_state(molecule).specification
    base = molecule if isinstance(molecule, Specification) else Specification(molecule)
    readings = list[str]()
    with audience(transcript=readings):
        specification = with_file(base.overlaid(**definition))
        if (levels is None) == (specification.curve is None):
            raise InputError("a fit takes one set of data", "give {levels} or {curve}, and not both")
        specification = read_files(specification)
        if isinstance(specification.curve, Curve):
            unused(*_FOR_LEVELS, because="a curve is fitted point by point")
            request = request_of(specification.without(*_CLOSED_FORM), fix)
            request.molecule.require_gas("a curve")
            observed = observed_points(specification.curve, request.molecule)
        else:
            assert levels is not None
            request = request_of(specification, fix)
            table = MeasuredTable(as_file(levels, "the given table"), column, uncertainty, _selection(select))
            observed = observed_levels(table, request.molecule, request.expected, unit, n, ell, is_bond=request.is_bond)
            assert isinstance(observed.data, MeasuredLevels)
            observed = replace(observed, data=replace(observed.data, zero=zero, closed=request.is_closed))
        import_module("scipy.optimize")  # it has a BLAS of its own, which must be loaded to be limited
        # The fits solve many small systems, on which BLAS's threads mostly wait for each other.
        with audience(units=request.molecule.system.units), threadpool_limits(1, "blas"), np.errstate(all="ignore"):
            findings = Findings(request.molecule, observed, *request.carry_out(observed, progress))
        for each in (*findings.misses(), *findings.doubts()):
            caution(each)
    return Fits(findings, request.specification, list(dict.fromkeys(readings)))


def _selection(select: Fixed | None) -> dict[str, str]:
    pairs = [each.partition("=") for each in items_of(select)]
    if not all(heading and cell for heading, _, cell in pairs):
        raise InputError("{select} needs a heading and a cell", "give it as {select:state=X}")
    return {heading.strip(): cell.strip() for heading, _, cell in pairs}
