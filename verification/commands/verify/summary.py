"""`summary.json`: what went into a verification, and what came out."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from analytic.toolkit import stated_mass
from numerical.constants import EV_PER_CM1, KINETIC
from verification import constants
from verification.accuracy.thermo_errors import ThermoErrors
from verification.commands.verify.checklist import WholePaper
from verification.commands.verify.tables import budget_table
from verification.commands.verify.verdict import turning_point, verdict_facts
from verification.molecules.description import formulas, shape
from verification.molecules.presets import has_depth_and_distance, preset_name
from verification.molecules.systems import UnitSystem
from verification.readers.tolerances import Tolerance
from verification.referee.algebra import WrongTerm
from verification.referee.examination import Examination
from verification.referee.stand_in_order import StandInOrder
from verification.render.data import records, released_name
from verification.render.phrases import package_version
from verification.spectra.closed_forms import closed_form_name

#: Raised only if a key changes its meaning or goes away.
FORMAT_VERSION = 1


def summary(analysis: Examination, paper: WholePaper) -> dict[str, Any]:
    """Plain data that `json.dumps` takes."""
    check, system, leading = analysis.cross_check, analysis.system, analysis.constants
    return {
        "format_version": FORMAT_VERSION,
        "package_version": package_version(),
        "inputs": _inputs(analysis),
        "constants": {
            "source": "CODATA 2022",
            "hbar2_over_2u_eV_angstrom2": KINETIC,
            "eV_per_cm-1": EV_PER_CM1,
            "k_eV_per_K": constants.K_EV,
            "R_J_per_mol_K": constants.GAS_CONSTANT,
            "u_kg": constants.DALTON,
            "standard_pressure_Pa": constants.STANDARD_PRESSURE,
        },
        system.fine_column("tolerance"): system.solver_tolerance(analysis.settings.tolerance_cm1)
        * (EV_PER_CM1 / system.fine_size),
        "verdict": [f"{name}: {text}" if name else text for name, text in verdict_facts(analysis, paper.facts()).items],
        "well": _well(analysis),
        "algebra": _algebra(analysis),
        "stand_in": stand_in_summary(analysis.stand_in_orders or (), analysis.stand_ins_passed, system),
        "levels": _levels(analysis),
        "cross_check": {
            "method": "fd",
            "levels": check.levels,
            system.fine_column("largest_difference"): check.largest,
            "passed": check.passed,
        },
        "level_domain": [
            _tolerance(each.tolerance, system.fine.replace("⁻¹", "-1"))
            | {"n_max_by_l": each.n_max.tolist(), "l_max": each.ell_max, "levels": each.count}
            for each in analysis.level_domains
        ],
        "spectroscopic_constants_cm-1": leading and {"exact": asdict(leading[0]), "represented": asdict(leading[1])},
        "anharmonicity_cm-1": {
            key: {"potential": own, "measured": measured} for key, (own, measured) in analysis.anharmonicity.items()
        },
        **(_sums(analysis.sums) if analysis.sums else {}),
        **({"bands": records(analysis.bands.table())} if analysis.bands else {}),
        "advice": analysis.advice,
        **(
            {"sum": still.name, "vibrational": records(still.table())} if (still := analysis.vibrational_errors) else {}
        ),
        **({"sum_limit": still.limit} if still and still.limit is not None else {}),
        **({"Z": analysis.printed_sum.summary()} if analysis.printed_sum else {}),
        **{name: each.summary() for name, each in analysis.functions.items()},
        **({"wavefunction": analysis.wavefunction.summary()} if analysis.wavefunction else {}),
        **({"tables": [each.summary() for each in paper.tables]} if paper.tables else {}),
        "notes": list(analysis.notes),
    }


def _number(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def _tolerance(tolerance: Tolerance, unit: str = "") -> dict[str, Any]:
    return {"tolerance": tolerance.value, "unit": "%" if tolerance.relative else unit}


def _inputs(analysis: Examination) -> dict[str, Any]:
    problem, sums, system = analysis.problem, analysis.sums, analysis.system
    well = problem.well
    constants = well.parameters if has_depth_and_distance(type(well)) else {}
    inputs = {
        "molecule": problem.name,
        "potential": preset_name(type(well)) or well.title,
        "parameters": well.parameters,
        "formulas": formulas(problem),
        "approximation": closed_form_name(problem),
        "terms": getattr(analysis.form, "terms", None),
        "units": system.name,
        "dimension": problem.dimension,
        system.energy_column("max_energy"): problem.max_energy,
        "mu_u" if system.mu is None else "mu": stated_mass(problem.mu),
    }
    if not system.molecular:
        return inputs
    return inputs | {
        "De_eV": constants.get("De", well.depth),
        "re_angstrom": constants.get("re", well.minimum and well.minimum.r),
        "alpha_per_angstrom": constants.get("alpha"),
        "mass_u": problem.species.mass,
        "nuclear_spin": problem.species.nuclear_spin,
        "state": str(problem.state),
        "spin": analysis.settings.spin,
        "curve": analysis.whole.potential.source,
        "references": list(sums.table.references) if sums else [],
        "reference_files": [str(path) for path in analysis.settings.references],
        "T_K": sums.T.tolist() if sums else [],
    }


def _well(analysis: Examination) -> dict[str, Any]:
    well, system = analysis.problem.well, analysis.system
    return {
        system.energy_column("depth"): well.depth,
        system.length_column("r"): well.minimum and well.minimum.r,
        system.energy_column("minimum"): well.minimum and well.minimum.energy,
        system.energy_column("limit"): _number(well.limit),
        "note": shape(analysis.problem),
    }


def _algebra(analysis: Examination) -> dict[str, Any]:
    algebra, system, failure = analysis.algebra, analysis.system, analysis.algebra.first_failure
    return {
        "passed": algebra.passed,
        "levels": algebra.levels,
        system.fine_column("largest_difference"): float(algebra.largest) / system.fine_size,
        system.fine_column("wall_effect"): float(algebra.wall) / system.fine_size,
        "first_failure": failure
        and {
            "n": failure.n,
            "l": failure.ell,
            system.energy_column("formula"): _number(failure.formula),
            system.energy_column("solver"): failure.solved,
        },
        "order": algebra.order,
        **({"wrong_term": _term(algebra.wrong_term)} if algebra.wrong_term else {}),
        "first_unbound_level": algebra.phantom and dict(zip("nl", algebra.phantom, strict=True)),
        "turns_over_at_n": turning_point(analysis),
        "note": algebra.note,
        "n_counts_from": analysis.problem.form_spec.convention.first_n.replace("ℓ", "l"),
        "zero": analysis.problem.form_spec.convention.zero or "potential",
        "hbar2_over_2mu_change": analysis.problem.form_spec.convention.rescaling,
    }


def _term(term: WrongTerm) -> dict[str, Any]:
    return {"n": term.n, "l": term.ell, "printed": _number(term.printed), "right": _number(term.right)}


def stand_in_summary(orders: Sequence[StandInOrder], passed: bool | None, system: UnitSystem) -> dict[str, Any]:
    """The key `stand_in`."""
    each_one = [
        {
            "replaces": each.replaces.replace("²", "^2"),
            "passed": each.where is not None,
            "where": each.where,
            system.length_column("r"): each.r if each.where else None,
            "order": each.order,
        }
        for each in orders
    ]
    return {"passed": passed, "each": each_one}


def _levels(analysis: Examination) -> dict[str, Any]:
    levels, fine = analysis.levels, analysis.system.fine_column
    worst = levels.worst if levels.shared.any() else None
    return {
        "exact": levels.exact_count,
        "pekeris": levels.closed_count,
        "closed_form": levels.closed_count,
        "lost": int(levels.lost.sum()),
        "spurious": int(levels.spurious.sum()),
        fine("zero_point_shift"): _number(levels.error[0]) if levels.has_ground else None,
        "largest_error": None
        if worst is None
        else {"n": int(levels.n[worst]), "l": int(levels.ell[worst]), fine("error"): float(levels.error[worst])},
        fine("largest_solver_error"): float(analysis.exact.error.max()) / levels.fine_size,
        "tolerance_met": analysis.converged,
    }


def _sums(sums: ThermoErrors) -> dict[str, Any]:
    levels, error_shares = sums.levels, sums.error_shares
    return {
        "thermo_domain": [
            {"model": released_name(model), "quantity": each.quantity}
            | _tolerance(each.tolerance)
            | {"ranges_K": list(map(list, each.ranges)), "lucky_crossings_K": list(map(list, each.crossings))}
            for model, domains in sums.domains.items()
            for each in domains
        ],
        "thermo_ceiling": {"T_K": sums.ceiling.T, "reason": sums.ceiling.reason},
        "q_error_carriers": {
            "T_K": error_shares.T,
            "levels": [
                {"n": int(levels.n[i]), "l": int(levels.ell[i]), "share_percent": float(error_shares.share[i])}
                for i in error_shares.largest(10)
            ],
        },
        "budget": records(budget_table(sums.headline)),
    }
