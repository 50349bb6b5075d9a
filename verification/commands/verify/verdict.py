"""The one-screen verdict of `verify`: is the algebra right, how good is the approximation, and do its levels exist."""

from collections.abc import Sequence

import numpy as np

from analytic.toolkit import PrintedEnergy
from numerical.types import Floats
from verification.accuracy.analysis import is_s_wave
from verification.accuracy.level_domain import LevelDomain
from verification.accuracy.thermo_errors import ROOM_TEMPERATURE, ThermoErrors
from verification.accuracy.vibrational_errors import VibrationalErrors, vibrational_errors
from verification.commands.verify.agreement import agreement
from verification.molecules.description import formulas, shape, subject_of
from verification.molecules.electronic import SYMBOLS
from verification.molecules.systems import UnitSystem, with_unit
from verification.referee.algebra import WrongLevel
from verification.referee.conventions import in_words
from verification.referee.examination import Examination, lacks_n
from verification.referee.stand_in_order import EVERYWHERE, HIGHEST_ORDER, MINIMUM, ORIGIN, StandInOrder
from verification.render.document import Document, Facts
from verification.render.phrases import counted, off, size, spans
from verification.thermodynamics.domain import percent_errors
from verification.thermodynamics.shortcuts import sum_title

#: A constant within this part of the measured one is the same to its printed digits.
_MATCHED = 1e-5
#: The solver's own error may leave an infidelity as large as this.
_SAME_FUNCTION = 1e-9


def title(analysis: Examination) -> str:
    """What was compared."""
    return f"{subject_of(analysis.problem)}: the {analysis.form.title} closed form against the solver"


def verdict(analysis: Examination, tables: Sequence[tuple[str, str]] = ()) -> Document:
    """For a terminal or a notebook. `tables` holds what was found of the paper's tables."""
    facts = verdict_facts(analysis, tables)
    if analysis.bands is None:
        return Document(title(analysis), [facts])
    return Document(title(analysis), [Facts(facts.items[:-1]), *analysis.bands.blocks(), Facts(facts.items[-1:])])


def verdict_facts(analysis: Examination, tables: Sequence[tuple[str, str]] = ()) -> Facts:
    """Each finding under a label."""
    typed = formulas(analysis.problem)
    statement = "" if analysis.problem.form_spec.is_typed else analysis.form.statement()
    stated = [f"Closed form: {statement}."] if statement else []
    items = [*_under("Model", [*typed, shape(analysis.problem) + _anharmonicity(analysis), *stated])]
    items += _under("Algebra", [*algebra_findings(analysis), *_stand_ins(analysis)])
    items += _under("ψ", analysis.wavefunction.findings()) if analysis.wavefunction else []
    items.append(("Levels", _counts(analysis)))
    if analysis.levels.shared.any():
        items += [("Error", _errors(analysis)), *_under("Cause", _cause(analysis))]
        items += _under("Valid", _validity(analysis.level_domains, analysis.levels.is_whole))
    items += [] if analysis.infidelity is None else _under("Overlap", _overlaps(analysis, analysis.infidelity))
    items += _thermodynamics(analysis, analysis.sums) if analysis.sums else []
    items += _vibration(analysis, analysis.vibrational_errors) if analysis.vibrational_errors else []
    items += _under("Z", analysis.printed_sum.findings()) if analysis.printed_sum else []
    items += [each for name, found in analysis.functions.items() for each in _under(name, found.findings())]
    return Facts(
        [*items, *tables, ("Solver", _solver(analysis)), *_under("Use", [analysis.advice] if analysis.advice else [])]
    )


def _under(label: str, lines: list[str]) -> list[tuple[str, str]]:
    return [("" if k else label, line) for k, line in enumerate(lines)]


def _fine(analysis: Examination, energy: float, spec: str = ".0e") -> str:
    """A small energy in the unit of errors."""
    amount = energy / analysis.system.fine_size
    return with_unit(format(amount, spec) if spec else size(amount), analysis.system.fine)


def _anharmonicity(analysis: Examination) -> str:
    """A sentence to go after another, where ωeχe or αe has been measured."""
    found = {SYMBOLS[key]: (own, value, own / value - 1) for key, (own, value) in analysis.anharmonicity.items()}
    if all(abs(error) < _MATCHED for _, _, error in found.values()):
        return f" It has the measured {' and '.join(found)}." if found else ""
    forms = "{} is {:.4g} cm⁻¹ (measured {:.4g}, {} %)", "{} {:.4g} ({:.4g}, {} %)"
    pairs = zip(forms, found.items(), strict=False)
    clauses = (form.format(name, own, value, f"{100 * error:+.1f}") for form, (name, (own, value, error)) in pairs)
    return f" Its {' and its '.join(clauses)}."


def algebra_findings(analysis: Examination, with_stand_ins: bool = True) -> list[str]:
    """The verdict on the energy, and the conventions that it is read with."""
    algebra, taken = analysis.algebra, in_words(analysis.problem.form_spec.convention)
    convention = [f"It is read on the understanding that {', and that '.join(taken)}."] if taken else []
    if algebra.passed and analysis.problem.form_spec.convention.first_n != "0":
        is_stated = "n" in getattr(analysis.problem.form_spec.energy, "starts", ())
        convention[0] += "" if is_stated else " If the paper counts n from 0, it is wrong."
        convention[0] += " Below, n is the number of nodes."
    if lacks_n(analysis.problem) and analysis.levels.chosen_n == [0]:
        convention.append("It has no n in it, and so is judged at n = 0 alone.")
    if algebra.first_failure is not None:
        return [_failure(analysis, algebra.first_failure), *convention]
    faulty = "WRONG in a stand-in. " if with_stand_ins and analysis.stand_ins_passed is False else ""
    if algebra.series and algebra.passed is not None:
        return [faulty + _series(analysis), *convention]
    if algebra.passed is None:
        return [f"{faulty}{'Otherwise not' if faulty else 'Not'} judged: {algebra.note}.", *convention]
    scope = f": {algebra.note}" if algebra.note else ""
    if is_s_wave(analysis.problem) and analysis.settings.ell is None:
        scope = f" at ℓ = 0, which is all that a formula without ℓ speaks of{scope}"
    text = (
        f"{faulty or f'Right{scope}. '}The formula solves its own potential to {_fine(analysis, algebra.largest)} on "
        f"{algebra.levels:,} levels."
    )
    if algebra.wall:
        text += f" It ignores the wall at r = 0, which moves them by up to {_fine(analysis, algebra.wall, '')}."
    return [text, *convention]


def _series(analysis: Examination) -> str:
    algebra, term = analysis.algebra, analysis.algebra.wrong_term
    x, order = f"({algebra.series})" if "/" in algebra.series else algebra.series, algebra.order or 0
    if term is None:
        return (
            f"Right. As a series in {algebra.series} it is right in every term, up to {x}^{order}. On "
            f"{counted(algebra.levels, 'low level')} it leaves out at most {_fine(analysis, algebra.largest, '.1e')}."
        )
    at = f"n = {term.n}, ℓ = {term.ell}"
    if order < 0:
        return f"WRONG. As {algebra.series} goes to 0 it does not tend to the level {at}, so no order of it is right."
    return (
        f"WRONG. As a series in {algebra.series} it is right only up to {x}^{order}. At {at} its coefficient of "
        f"{x}^{order + 1} is {term.printed:.5g} in place of {term.right:.5g}."
    )


def _overlaps(analysis: Examination, infidelity: Floats) -> list[str]:
    if np.isnan(infidelity).all():
        return ["The two ladders share no level."]
    levels, rows = analysis.levels, dict.fromkeys([np.argmax(np.isfinite(infidelity)), np.nanargmax(infidelity)])
    first, *worst = (f"{size(100 * infidelity[k])} % at n = {levels.n[k]}, ℓ = {levels.ell[k]}" for k in rows)
    if np.nanmax(infidelity) < _SAME_FUNCTION:
        return ["The closed form's wavefunctions are the exact ones."]
    return [f"The closed form's wavefunction lacks {', and at worst '.join([first, *worst])} of the exact one."]


def _failure(analysis: Examination, failure: WrongLevel) -> str:
    def energy(value: float) -> str:
        return with_unit(f"{value:.10g}", analysis.system.energy)

    gives = energy(failure.formula) if np.isfinite(failure.formula) else "no level"
    text = (
        f"WRONG. At n = {failure.n}, ℓ = {failure.ell}, the first level that fails, the formula gives {gives}, but the "
        f"potential that it is said to solve has {energy(failure.solved)}."
    )
    stand_ins = analysis.form.stand_ins()
    if failure.whole_line or not isinstance(analysis.form, PrintedEnergy):
        return f"{text} The formula is the solution on the whole line, which knows nothing of the wall at r = 0."
    if failure.constant:
        offset, minimum = failure.formula - failure.solved, analysis.problem.well.minimum
        from_minimum = minimum and np.isclose(-offset, minimum.energy, rtol=_MATCHED, atol=0)
        cause = " That is as if it counted from the minimum of V, and not from V's own zero." if from_minimum else ""
        return f"{text} Every level at this ℓ is off by the same {energy(offset)}.{cause}"
    if failure.is_tiny:
        text += " The miss is tiny: if the formula is a perturbation series, name its parameter with --series-in."
    if not failure.ell and not (stand_ins and stand_ins.potential):
        return f"{text} If the paper also replaces something in V, give that as --inverse-r or --approximate-V."
    return text


def _stand_ins(analysis: Examination) -> list[str]:
    """A sound built-in closed form has said under Model where it matches."""
    if analysis.stand_ins_passed and not analysis.problem.form_spec.is_typed:
        return []
    return [
        stand_in_finding(analysis.system, each) for each in analysis.stand_in_orders or () if each.where != EVERYWHERE
    ]


def stand_in_finding(system: UnitSystem, found: StandInOrder) -> str:
    """Where and how closely one stand-in agrees with what it replaces."""
    if found.where == EVERYWHERE:
        return f"It is {found.replaces} itself."
    subject, place = f"The stand-in for {found.replaces}", with_unit(f"r = {found.r:.6g}", system.length)
    if found.where is None:
        return (
            f"{subject} agrees with it nowhere: not at a minimum of V, not as r → 0, and at no point of expansion. "
            f"At {place} it is {found.value:.6g}, where {found.replaces} is {found.right:.6g}."
        )
    if found.where == ORIGIN:
        power = "r" if found.order == 1 else f"r^{found.order}"
        return f"{subject} agrees with it as r → 0, with a relative error of the order of {power}."
    orders = {0: "in value only", HIGHEST_ORDER: f"to order {HIGHEST_ORDER} or more"}
    order = orders.get(found.order or 0, f"to order {found.order}")
    return f"{subject} agrees with it at {'the minimum, ' if found.where == MINIMUM else ''}{place}, {order}."


def _counts(analysis: Examination) -> str:
    levels, top = analysis.levels, analysis.problem.max_energy
    lost, spurious = int(levels.lost.sum()), int(levels.spurious.sum())
    below = "" if top is None else f" below {with_unit(f'{top:g}', analysis.system.energy)}"
    below += "" if levels.is_whole else " of those that are judged"
    text = f"The potential binds {levels.exact_count:,}{below}. The closed form has {levels.closed_count:,}"
    changes = [f"loses {lost:,}"] if lost else []
    if spurious:
        k = int(np.argmax(levels.spurious))
        amount = "one that does not exist," if spurious == 1 else f"{spurious:,} that do not exist, the first"
        changes.append(f"gives {amount} at n = {levels.n[k]}, ℓ = {levels.ell[k]}")
    text = f"{text}: it {' and '.join(changes)}." if changes else f"{text}, the same ones."
    if levels.endless:
        text += " Beyond them it gives numbers without end, because it does not rise to the limit with n and ℓ."
    if (phantom := analysis.algebra.phantom) is not None:
        text += f" Not even its own potential binds its level n = {phantom[0]}, ℓ = {phantom[1]}."
    if (turn := turning_point(analysis)) is not None:
        text += (
            f" From n = {turn} at ℓ = 0 the formula has turned over: it still gives numbers, but they are no levels."
        )
    return text


def turning_point(analysis: Examination) -> int | None:
    """The first n at ℓ = 0 past a typed formula's last level, if it gives a number below the limit there."""
    form, ladder = analysis.form, analysis.levels.ladder
    if not isinstance(form, PrintedEnergy) or analysis.levels.chosen_n is not None or analysis.levels.ell[0]:
        return None
    n = int((ladder.ell == 0).sum())
    energy, exists = form.evaluate(n, 0)
    return n if not exists and energy < form.potential.limit else None


def _errors(analysis: Examination) -> str:
    levels, error = analysis.levels, analysis.levels.error
    worst, steps = levels.worst, levels.transition_error("vibrational")
    parts = [f"{size(error[0], '+')} at the ground level"] if levels.has_ground and levels.shared[0] else []
    if levels.has_ground and len(steps) > 1 and np.isfinite(steps[1]):
        parts.append(f"{size(steps[1], '+')} in the fundamental")
    at_worst = f"at worst {size(error[worst], '+')} at n = {levels.n[worst]}, ℓ = {levels.ell[worst]}"
    parts.append(f"and {at_worst}" if parts else at_worst)
    unit = f", in {analysis.system.fine}" if analysis.system.fine else ""
    return f"Closed form minus exact{unit}: {', '.join(parts)}."


def _cause(analysis: Examination) -> list[str]:
    stand_ins, share = analysis.form.stand_ins(), analysis.potential_share
    if analysis.stand_ins_passed is False:
        return ["The faulty stand-in. These errors are not those of a sound approximation."]
    if stand_ins is None or not analysis.has_split or stand_ins.inverse_square is None:
        return []
    if all(each.where == EVERYWHERE for each in analysis.stand_in_orders or ()):
        return (
            ["The paper's constants. Nothing is approximated."]
            if analysis.problem.form_spec.convention.rescaling
            else []
        )
    if stand_ins.potential is None:
        rotates = analysis.form.shifted(analysis.levels.ell.max()) != 0
        return ["All of it comes from approximating 1/r²."] if rotates else []
    if share is None:
        return []
    return [f"About {100 * share:.0f} % comes from approximating {stand_ins.replaced}, and the rest from 1/r²."]


def _validity(domains: tuple[LevelDomain, ...], is_whole: bool) -> list[str]:
    """A line for each tolerance, or for several that reach equally far."""
    reaches: dict[str, list[str]] = {}
    for each in domains:
        reach = f"up to n = {each.n_max[0]} at ℓ = 0, and up to ℓ = {each.ell_max} at n = 0"
        reaches.setdefault("not even the ground level" if each.ell_max < 0 else reach, []).append(str(each.tolerance))
    lines = [f"To {' or '.join(tolerances)}: {reach}." for reach, tolerances in reaches.items()]
    return lines if is_whole or not lines else [*lines, "No range goes past the levels that are judged."]


def _thermodynamics(analysis: Examination, sums: ThermoErrors) -> list[tuple[str, str]]:
    models = sums.compared(_headline(analysis, sums))

    def errors(name: str) -> str:
        rows = zip(models[name].T, *percent_errors(models[name], models["exact"])[:2], strict=True)
        return "; at ".join(f"{T:g} K q is {off(q)} and Cp {off(Cp)}" for T, q, Cp in rows)

    widest = max(each.value for each in sums.tolerances)
    ranges = [
        f"{each.quantity} {spans(each.ranges)}"
        for each in sums.domains["closed_form"]
        if each.tolerance.value == widest
    ]
    lines = [
        f"At {errors('closed_form')}.",
        f"Within {widest:g} %: {'; '.join(ranges)}. No range is followed past {sums.ceiling.T:g} K, where "
        f"{sums.ceiling.reason}.",
    ]
    if "paper" in models:
        lines.append(f"With its ℓ = 0 levels times a rigid rotor: at {errors('paper')}.")
    # The budget needs further levels, so only a reference of the user's own brings it into the verdict.
    return _under("q, Cp", lines) + _under("Real", agreement(sums.headline) if analysis.settings.references else [])


def _vibration(analysis: Examination, found: VibrationalErrors) -> list[tuple[str, str]]:
    """A gas has had its q and Cp, so it needs only the shortcut, at the same temperatures."""
    if (sums := analysis.sums) is not None:
        T, tolerance = _headline(analysis, sums), analysis.settings.tolerance_cm1
        found = vibrational_errors(analysis.problem, found.name, T, tolerance, found.limit, noted=False)
    findings = found.findings()
    items = (
        [] if sums else [("Z, C", f"Summed over the ℓ = 0 levels, against the solver's: {findings['closed_form']}.")]
    )
    if "shortcut" in findings:
        title = sum_title(found.name, found.limit)
        items.append(("Sum", f"By {title}, against the direct sum over the same ℓ = 0 levels: {findings['shortcut']}."))
    return items


def _headline(analysis: Examination, sums: ThermoErrors) -> Floats:
    """The ends of the user's own temperatures, or else room temperature and the focus."""
    ends = [ROOM_TEMPERATURE, sums.focus] if analysis.settings.T is None else [sums.T.min(), sums.T.max()]
    return np.unique(np.minimum(ends, sums.ceiling.T))


def _solver(analysis: Examination) -> str:
    check = analysis.cross_check
    text = f"Good to {_fine(analysis, analysis.exact.error.max())}"
    text += "" if analysis.converged else ", ABOVE the tolerance"
    if check.passed:
        return f"{text}; finite differences agree on {check.levels} levels to {check.largest:.0e}."
    return f"{text}; FAILED: finite differences disagree on a sample (by up to {check.largest:.1e}, or in a count)."
