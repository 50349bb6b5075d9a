"""From points to a curve, with a word on each flaw and each assumption."""

from dataclasses import replace

import numpy as np

from numerical.constants import EV_PER_CM1
from numerical.diagnostics import Diagnostic
from verification.errors import InputError, caution
from verification.molecules.curves.curve import Curve, CurveParts, curve_of, fit_points, given_or_found_limit
from verification.molecules.curves.flaws import OVERRULE, Inspection, in_cm1, inspect, looks_ionic, require_well
from verification.molecules.curves.outliers import IMPOSSIBLE
from verification.molecules.curves.points import MAX_POINTS, CurveSettings, Points, thinned
from verification.molecules.plausibility import check_constants

#: Noise or rounding above this many cm⁻¹ is worth a note.
NOTICEABLE = 0.1
#: Noise above this part of the well's height is worth a warning.
DROWNING = 0.02
#: A second well and a barrier beyond it turn a curve this many times.
MOST_TURNS = 3
#: Gaps that leave the well uncertain by these parts of its height are worth a note, and a warning. The second is
#: about a tenth of a vibrational quantum.
SPARSE, TOO_SPARSE = 5e-4, 1e-2


def build_curve(points: Points, choices: CurveSettings, keep_flaws: bool = False) -> Curve:
    """Warn of the flaws, unless told to keep them, and fit what is sound."""
    _require_sense(points, choices)
    if keep_flaws:
        _require_lowest_inside(points)
        sound = Inspection(thinned(points), choices)
    else:
        sound = inspect(points, choices)
    choices = sound.choices
    for flaw in sound.flaws[:-1]:
        caution(f"{points.source}: {flaw}")
    if sound.flaws:
        caution("{source}: {flaw}. {remedy}", source=points.source, flaw=sound.flaws[-1], remedy=Diagnostic(OVERRULE))
    _check_scale(sound.points, choices)
    if choices.tail_coefficient is not None and given_or_found_limit(sound.points, choices) is None:
        caution(
            "{source}: {tail_coefficient} is not used, as the points stop short of the tail",
            "give {asymptote}",
            source=points.source,
        )
        choices = replace(choices, tail_coefficient=None)
    fit = fit_points(sound.points, choices, sound.offset)
    _check_tail(fit)
    _check_noise(fit)
    flawed = np.zeros(len(points), bool)
    for first, last in sound.left_out:
        flawed |= (first <= points.r) & (points.r <= last)
    curve = curve_of(fit, points, flawed)
    notes = [*_on_spacing(fit), *_on_noise(fit), *_on_limit(curve)]
    if len(points) > MAX_POINTS:
        notes.insert(0, f"the fit takes {len(sound.points)} of the {len(points):,} points, most of them in the well")
    return replace(curve, notes=tuple(notes))


def _require_sense(points: Points, choices: CurveSettings) -> None:
    given = choices.asymptote
    low = float(np.percentile(points.v, 15))  # a low energy that no wild point can move
    if given is not None and not low < given < low + IMPOSSIBLE:
        raise InputError(
            f"the asymptote, {given / points.size:.10g}, must lie above the well by what a bond can hold, and the "
            f"well is near {low / points.size:.8g}; give it in the file's unit and from the file's zero"
        )


def _require_lowest_inside(points: Points) -> None:
    require_well(points)
    if (end := int(np.argmin(points.v))) in (0, len(points) - 1):
        raise InputError(
            "{source}: the lowest point is the end of the table, r = {r}",
            "leave out {keep_flaws}",
            "choose the well with {curve_range}",
            source=points.source,
            r=points.at(end),
        )


def _check_scale(points: Points, choices: CurveSettings) -> None:
    """Refuse or warn of a well that no molecule has, which comes of wrong units or columns."""
    low = points.lowest
    depth = points.height if choices.asymptote is None else choices.asymptote - points.v[low]
    if choices.asymptote is None and points.r[-1] < 1.5 * points.r[low]:
        depth = max(depth, 1e-4)  # a short scan may rise as little as it likes
    if choices.asymptote is None:
        remedy = Diagnostic("check {curve_units} and {columns}")
    else:
        remedy = Diagnostic("check {curve_units} and {columns}, and {asymptote}")
    try:
        unlikely = check_constants({"De": depth, "re": points.r[low], "mu": 1.0}, remedy)
    except InputError as error:
        raise InputError("{source}: {refusal}", source=points.source, refusal=error.diagnostic) from None
    for message in unlikely:
        caution(f"{points.source}: {message}")


def _check_tail(fit: CurveParts) -> None:
    points, choices = fit.inside.remainder.points, fit.choices
    if fit.limit.origin != "guessed" and _wants_coulomb(fit):
        caution(
            "{source}: the curve ends like an ion pair's", "if it is one, give {tail_power:1}", source=points.source
        )
    if choices.tail_coefficient is None:
        return
    ratio = (fit.limit.value - points.v[-1]) * points.r[-1] ** choices.tail_power / choices.tail_coefficient
    if not 0.02 < ratio < 50:
        raise InputError(
            f"{points.source}: that tail misses the last point by far; give C in the file's units, or leave it out"
        )


def _wants_coulomb(fit: CurveParts) -> bool:
    return not fit.choices.endless and looks_ionic(fit.inside.remainder.points)


def _check_noise(fit: CurveParts) -> None:
    points = fit.inside.remainder.points
    noise = float(np.median(fit.inside.noise[points.lowest :]))
    if noise > DROWNING * points.height:
        caution(
            "{source}: the points scatter by {percent:.0f} % of their rise, so they hardly make a curve",
            "check {columns}, and the calculation's convergence",
            source=points.source,
            percent=100 * noise / points.height,
        )
        return
    steps = np.diff(points.v[points.lowest :])
    large = np.flatnonzero(np.abs(steps) > max(DROWNING * points.height, 5 * noise))
    turns = points.lowest + large[1:][np.diff(np.sign(steps[large])) != 0]
    if len(turns) > MOST_TURNS:
        caution(
            "{source}: from r = {r} the energy goes up and down, as when a calculation fails, and the fit follows it",
            "check the convergence there",
            "end the table before that with {curve_range}",
            source=points.source,
            r=points.at(turns[0]),
        )


def _on_spacing(fit: CurveParts) -> list[str]:
    """Say where to add points, if the well is uncertain for want of them. It is a warning if they are far too few."""
    inside, points = fit.inside, fit.inside.remainder.points
    middles, rim = (points.r[1:] + points.r[:-1]) / 2, points.v[points.lowest] + 0.9 * points.height
    middles = middles[(inside(middles) < rim) | (abs(np.arange(len(middles)) - points.lowest + 0.5) < 1)]
    doubt = float(np.median(inside.uncertainty(middles)))
    if doubt < max(SPARSE * points.height, 5 * np.median(inside.noise[points.lowest :])):
        return []
    gains = np.linalg.norm(inside.errors(middles), axis=1)
    best = np.sort(middles[np.argsort(-gains)[:4]])
    text = (
        f"the points are too far apart to fix the well to better than about {in_cm1(doubt)}; "
        f"add points near r = {', '.join(f'{r / points.length:.4g}' for r in best)}"
    )
    if doubt < TOO_SPARSE * points.height:
        return [text]
    caution(f"{points.source}: {text}")
    return []


def _on_noise(fit: CurveParts) -> list[str]:
    points = fit.inside.remainder.points
    noise, digit = (np.median(each[points.lowest :]) / EV_PER_CM1 for each in (fit.inside.noise, points.v_digit))
    if noise > max(NOTICEABLE, digit):
        return [f"the points scatter by about {noise:.2g} cm⁻¹; the fit smooths that, and the errors include it"]
    if digit > NOTICEABLE:
        return [f"the energies are printed to {digit:.2g} cm⁻¹; the errors include that rounding"]
    return []


def _on_limit(curve: Curve) -> list[str]:
    fit, points = curve._fit, curve._fit.inside.remainder.points
    supported = f"levels up to {curve.ceiling / EV_PER_CM1:.6g} cm⁻¹ above the minimum"
    notes = []
    if fit.limit.origin == "found":
        above = (fit.limit.value - points.v[-1]) / EV_PER_CM1
        found = Diagnostic(
            "the asymptote is taken as {limit:.10g} in the file's unit, {gap:.3g} cm⁻¹ {side} the point at r = {r}",
            "{asymptote} sets it",
            limit=fit.limit.value / points.size,
            gap=abs(above),
            side="below" if above < 0 else "above",
            r=points.at(-1),
        )
        notes.append(str(found))
    if fit.limit.origin == "guessed":
        cause = "the points stop at r = {r}, before they level off, so they support only the {supported}"
        if _wants_coulomb(fit):
            remedy = "{tail_power:1} suits an ion pair, which this looks like"
        else:
            remedy = "{asymptote} gives the dissociation limit, and with it an estimate of the rest"
        notes.append(str(Diagnostic(cause, remedy, r=points.at(-1), supported=supported)))
    elif fit.choices.endless:
        notes.append(f"this tail holds endlessly many levels; the points support the {supported}, and sums end there")
    return notes
