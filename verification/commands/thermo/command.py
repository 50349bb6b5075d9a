"""`thermo` and its result."""

from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np

from numerical.constants import DEFAULT_TOLERANCE_CM1
from numerical.types import Floats
from verification.calls import unused
from verification.commands.options import (
    References,
    SolverTolerance,
    Spin,
    Subject,
    SumLimit,
    SumStates,
    command,
    model_name,
    specified,
    subject,
    temperature_list,
)
from verification.commands.thermo.equation import sum_equation
from verification.constants import K_EV, STANDARD_TEMPERATURE
from verification.errors import InputError
from verification.molecules.building import problem_for
from verification.molecules.description import describe, describe_real, statistics
from verification.molecules.specification import STATISTICS
from verification.molecules.systems import UnitSystem
from verification.molecules.wave_equation import wave_equation
from verification.options import Group, Option, declared
from verification.readers.temperatures import DEFAULT_TEMPERATURES, Temperatures
from verification.render.document import Block, Column, Document, Table, notes_column
from verification.render.phrases import sentence
from verification.render.result import Result, Tables
from verification.spectra.methods import choose_method
from verification.spectra.real import REAL
from verification.thermodynamics.curve_errors import SUPPORTED, sum_errors_from_curve
from verification.thermodynamics.functions import InternalFunctions, Thermo, evaluate, internal, molar, stack
from verification.thermodynamics.omissions import NOTABLE, excited_share, warn_of_omissions
from verification.thermodynamics.partition_sums import PartitionSum
from verification.thermodynamics.real_limits import review, state_shares
from verification.thermodynamics.real_sum import RealSum
from verification.thermodynamics.reference_comparison import Budget, beside_references
from verification.thermodynamics.references import read_references
from verification.thermodynamics.remarks import Reason, how_summed, row_notes, series_notes
from verification.thermodynamics.shortcuts import DIRECT, SUMS, limit_of, way_of
from verification.thermodynamics.spin_weights import UNWEIGHTED
from verification.thermodynamics.summation import EXACT, Motion, Summation
from verification.thermodynamics.table import (
    NO_MASS,
    QUANTITY_COLUMNS,
    internal_columns,
    temperature_column,
    thermo_table,
)
from verification.thermodynamics.temperatures import temperatures_for

#: The model of papers: their closed form at ℓ = 0, times a rigid rotor.
_PAPER = "paper"


@dataclass(frozen=True, eq=False, repr=False)
class ThermoTable(Result, InternalFunctions, Thermo):
    """What `thermo` returns: the molar functions of a `Thermo`, and Z, U, F, S_per_k and C_per_k.

    A vibrational sum has no molar functions, nor has one in other units or dimensions: Cp and H are then masked.
    """

    _page: Document
    _rows: Table
    _unsaid: list[str]

    def _document(self) -> Document:
        return self._page

    def _tables(self) -> Tables:
        return {"thermo": lambda: self._rows}

    def _remarks(self) -> list[str]:
        return self._unsaid


@command
def thermo(
    molecule: Subject = None,
    T: Annotated[
        Temperatures | None, temperature_list("In K; with {units}, the energy kT.", DEFAULT_TEMPERATURES)
    ] = None,
    *,
    model: Annotated[
        str | None, model_name("paper (a closed form's ℓ = 0 ladder times a rigid rotor, over the symmetry number)")
    ] = None,
    sum: Annotated[
        str | None,
        Option(f"How the sum over n is done: {', '.join(SUMS)}. Naming one adds Z, U, F, S and C.", Group.SUMS, "NAME"),
    ] = None,
    sum_limit: SumLimit = None,
    vibrational: Annotated[
        bool, Option("Sum over ℓ = 0 only, and give Z, U, F, S and C alone.", Group.SUMS, kind=bool)
    ] = False,
    states: SumStates = "bound",
    spin: Spin = "equilibrium",
    tolerance_cm1: SolverTolerance = DEFAULT_TOLERANCE_CM1,
    references: References = (),
    **definition: Any,
) -> ThermoTable:
    """q, Cp, S, H − H(298.15 K) and the Gibbs function of the ideal gas at 1 bar, and the internal Z, U, F, S and C."""
    if equation := wave_equation(specified(molecule, definition)):
        page, rows, *functions = sum_equation(equation, declared(thermo), T, model, vibrational, tolerance_cm1)
        return ThermoTable(**vars(functions[0]), **vars(functions[1]), _page=page, _rows=rows, _unsaid=[])
    problem = problem_for(subject(molecule, definition), further_formula=str(sum_limit or ""), real=model == REAL.name)
    way, limit = way_of(sum, sum_limit), limit_of(sum_limit, problem)
    if limit is not None and states != "bound":
        raise InputError("{sum_limit} ends a sum over bound levels", "leave out {sum_limit} or {states}")
    method, every = choose_method(problem, model, [EXACT, REAL], [_PAPER]), temperatures_for(problem, T)
    motion = Motion.VIBRATION if vibrational else Motion.RIGID_ROTOR if model == _PAPER else Motion.ROTATION
    is_molar = problem.is_gas and not vibrational
    if references and not is_molar:
        raise InputError("a reference holds molar functions", "leave it out, or {vibrational}, {units} and {dimension}")
    if not is_molar:
        unused(*(STATISTICS if vibrational else ["mass"]), because="there are no molar functions")
    tabulated = read_references(references, problem)

    sums = Summation(problem, every, states, spin, tolerance_cm1, limit)
    partition, plain, parts = sums.partition(method, way, motion), sums.plain(method, motion), sums.parts(method)
    found, inner = _molar(partition, every, sums, way, is_molar), internal(partition, sums.kT)
    real = plain if isinstance(plain, RealSum) else None
    limits = review(real, every) if real else []
    reasons = row_notes(real.levels.ground if real else problem, plain, partition, inner, sums.kT)
    reasons += series_notes(problem, method.form, plain, sums.kT)
    reasons += [(every >= each.T, f"leans on {each.levels}") for each in limits]
    if is_molar and not real:
        reasons.append((excited_share(problem, every) >= NOTABLE, "excited states would count (--model real)"))
    shows_internal = sum is not None or limit is not None or not is_molar
    table = _Rows([temperature_column(every, problem.system)], reasons)
    if is_molar:
        warn_of_omissions(problem, real is not None)
        table.add_molar(found)
    if tabulated:
        table.add_reference(beside_references({"model": found}, tabulated))
    if shows_internal:
        table.add_internal(inner, problem.system)
    if is_molar and (errors := sum_errors_from_curve(problem, parts, every)) is not None:
        table.add_errors(errors)

    weights = statistics(problem, spin) if is_molar or parts != UNWEIGHTED else "every ℓ"
    clauses = [f"Model: {method.name}", f"states: {states}", "ℓ = 0 only" if vibrational else weights]
    blocks: list[Block] = [rows := Table([*table.columns, notes_column(*table.reasons)])]
    if shows_internal:
        clauses.insert(1, f"sum: {way}")
        blocks += how_summed(way, partition, vibrational, limit)
    if real:
        blocks += [states_table(real, float(every.max())), " ".join(sentence(str(each)) for each in limits)]
    page = Document(f"{describe_real(problem) if real else describe(problem)}. {'; '.join(clauses)}.", blocks)
    unsaid = [str(each) for each in limits if every.max() < each.T]
    return ThermoTable(**vars(found), **vars(inner), _page=page, _rows=rows, _unsaid=unsaid)


def _molar(partition: PartitionSum, T: Floats, sums: Summation, way: str, is_molar: bool) -> Thermo:
    if not is_molar:
        absent = np.ma.masked_array(np.zeros(len(T)), mask=True)
        with np.errstate(over="ignore"):
            return Thermo(T, np.exp(partition(sums.kT / K_EV).ln_q), absent, None, absent)
    if way == DIRECT:
        return evaluate(partition, T, sums.problem.species.mass)
    return molar(partition(np.append(T, STANDARD_TEMPERATURE)), T, sums.problem.species.mass)


@dataclass
class _Rows:
    """The table as it grows, with the reasons that its column of notes will give."""

    columns: list[Column]
    reasons: list[Reason]

    def add_molar(self, found: Thermo) -> None:
        self.columns += thermo_table(found).columns[1:-1]
        self.reasons.insert(0, (np.full(len(found.T), found.S is None), NO_MASS))
        self.reasons.append((np.isnan(found.H) & ~np.isnan(found.Cp), "no H or gef: no positive Z at 298.15 K"))
        self.reasons.append((np.isinf(found.q), "q is too large for a double"))

    def add_reference(self, budget: Budget) -> None:
        reference, ours = budget.reference, stack(next(iter(budget.models.values())))
        self.columns += map(Column, [f"reference_{name}" for name in QUANTITY_COLUMNS[1:]], reference[1:], [".3f"] * 3)
        self.columns.append(Column("Cp_deviation_percent", 100 * (ours[1] / reference[1] - 1), "+.3f"))
        if len(budget.references) > 1:
            self.columns.append(Column("Cp_reference_spread_J_per_mol_K", budget.spread[1], ".3f"))
        self.reasons.append((np.isnan(reference[1]), "outside the reference's range"))

    def add_internal(self, inner: InternalFunctions, system: UnitSystem) -> None:
        Z, *others = internal_columns(inner, system)
        self.columns += [Z, *others]
        lost = np.array([cell is None for cell in Z.cells()]) & ~np.isnan(inner.F)
        self.reasons.append((lost, "Z is beyond the range of a double: it is exp(−F/kT)"))

    def add_errors(self, errors: Floats) -> None:
        """The larger of the relative errors in q and Cp sets the digits of every function."""
        for k, column in enumerate(self.columns[1:], 1):
            if "reference" not in column.name:
                size = 100 if column.name.endswith("percent") else np.abs(np.array(column.cells(), dtype=float))
                self.columns[k] = replace(column, error=errors.max(axis=0) * size)
        self.columns += map(Column, ("q_curve_error_percent", "Cp_curve_error_percent"), 100 * errors, [".2g"] * 2)
        self.reasons.append((errors.max(axis=0) > SUPPORTED, "the points do not support this temperature"))


def states_table(partition: RealSum, T: float) -> Table:
    """Each state that is summed, and its share of q at `T`."""
    states, counts = (
        partition.levels.states,
        np.bincount(partition.levels.state, partition.weights() > 0).astype(np.int64),
    )
    summed = np.flatnonzero(counts).tolist()
    return Table(
        [
            Column("state", [str(states[k].label) for k in summed]),
            Column("Te (cm⁻¹)", [states[k].constants.Te for k in summed], ".1f"),
            Column("A (cm⁻¹)", [states[k].constants.A for k in summed], ".2f"),
            Column("depth (cm⁻¹)", [states[k].shape.depth for k in summed], ".0f"),
            Column("levels", counts[summed], ",d"),
            Column(f"% of q at {T:g} K", 100 * state_shares(partition, T)[summed], ".3g"),
        ]
    )
