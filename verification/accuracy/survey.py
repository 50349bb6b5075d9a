"""The closed form's error for many molecules, a row each."""

from collections.abc import Callable
from dataclasses import dataclass

from numerical.constants import KINETIC
from numerical.diagnostics import audience, muted
from verification.accuracy.level_domain import level_domain
from verification.accuracy.level_errors import both_ladders
from verification.errors import REFUSALS, InputError, InputWarning, diagnostic_of
from verification.molecules.building import with_closed_form
from verification.molecules.constants_table import ConstantsRow
from verification.molecules.definition import define
from verification.molecules.molecule import Molecule, ground_state
from verification.molecules.presets import has_depth_and_distance
from verification.molecules.problem import Problem
from verification.molecules.specification import Specification
from verification.readers import tolerances
from verification.spectra.closed_forms import closed_form, warn_of_idle_terms
from verification.spectra.spectrum import LevelRequest
from verification.thermodynamics.ceiling import ceiling_of
from verification.thermodynamics.domain import thermo_domains
from verification.thermodynamics.functions import evaluate
from verification.thermodynamics.omissions import omissions
from verification.thermodynamics.partition_sums import coupled
from verification.thermodynamics.spin_weights import components


@dataclass(frozen=True)
class SurveyRow:
    """One molecule's row of a survey. Unless `status` is "ok" it gives the reason, and the numbers are None."""

    molecule: str
    status: str
    #: The two dimensionless parameters: α·re (None for a user's own potential) and re√(2μDe)/ħ.
    x: float | None = None
    gamma: float | None = None
    exact_levels: int | None = None
    pekeris_levels: int | None = None
    lost_levels: int | None = None
    #: Closed form minus exact in cm⁻¹. The largest is by size, over the levels that both have.
    ground_error: float | None = None
    fundamental_error: float | None = None
    largest_error: float | None = None
    #: The largest n at ℓ = 0, and ℓ at n = 0, up to which every level passes; −1 if the ground level fails.
    valid_n: int | None = None
    valid_ell: int | None = None
    #: In K: q and Cp pass from 1 K up to here; 0 if they fail at 1 K. No range goes past kT = D0/4.
    valid_T_q: float | None = None
    valid_T_Cp: float | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Surveyor:
    """Measures one molecule at a call, in any thread or process."""

    #: The keywords that every row shares.
    model: Specification
    #: False where a name gives masses alone.
    catalogue: bool
    for_levels: tolerances.Tolerance
    for_thermo: tolerances.Tolerance
    threads: int | None
    #: How the user spells keywords.
    spell: Callable[[str, str], str]

    def __call__(self, job: Molecule | ConstantsRow) -> SurveyRow:
        if isinstance(job, ConstantsRow) and job.problem:
            return SurveyRow(job.name, job.problem)
        with audience(spell=self.spell), muted(InputWarning):  # they are in each row's notes
            try:
                if isinstance(job, Molecule):
                    problem = with_closed_form(ground_state(job), self.model.approximation, self.model.terms)
                    return _measure(problem.model, (), self)
                problem = define(Specification(**job.given).overlaid(**self.model.given), catalogue=self.catalogue)
                return _measure(problem, job.notes, self)
            except REFUSALS as refusal:
                return SurveyRow(job.name, str(diagnostic_of(refusal)))


def _measure(problem: Problem, notes: tuple[str, ...], surveyor: Surveyor) -> SurveyRow:
    problem.require_gas("a survey")
    well, parts = problem.well, components(problem, "equilibrium")
    exact, levels = both_ladders(problem, form := closed_form(problem), LevelRequest(threads=surveyor.threads))
    if not levels.shared[0]:
        raise InputError("the closed form has no ground level; check the constants, or take another approximation")
    domain, error, ceiling = (
        level_domain(levels, surveyor.for_levels),
        levels.error,
        ceiling_of(problem, exact.energy.min()),
    )
    closed, solved = (evaluate(coupled(each, parts), ceiling.scan, None) for each in (levels.ladder, exact))
    valid_to = {
        each.quantity: each.ranges[0][1] if each.ranges and each.ranges[0][0] == ceiling.scan[0] else 0.0
        for each in thermo_domains(closed, solved, [surveyor.for_thermo])
    }
    has_fundamental = len(error) > 1 and levels.n[1] == 1 and levels.shared[1]
    notes += (*problem.species.notes, *warn_of_idle_terms(problem, form), *omissions(problem))
    if not has_fundamental:
        notes += ("one ladder lacks n = 1",)
    if ceiling.T in (valid_to["q"], valid_to["Cp"]):
        notes += (f"the range of temperature ends at {ceiling.T:g} K because {ceiling.reason}",)
    alpha, minimum, depth = well.parameters.get("alpha"), well.minimum, well.depth
    return SurveyRow(
        problem.name,
        "ok",
        alpha * minimum.r if alpha and minimum and has_depth_and_distance(type(well)) else None,
        minimum.r * (problem.mu * depth / KINETIC) ** 0.5 if minimum and depth and depth > 0 else None,
        levels.exact_count,
        levels.closed_count,
        int(levels.lost.sum()),
        float(error[0]),
        float(error[1] - error[0]) if has_fundamental else None,
        float(error[levels.worst]),
        int(domain.n_max[0]),
        domain.ell_max,
        valid_to["q"],
        valid_to["Cp"],
        notes,
    )
