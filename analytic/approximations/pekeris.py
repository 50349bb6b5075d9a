"""Pekeris's approximation (1934).

For q = 0 it is as Parsanasab et al. state it in "Thermodynamic Properties of Diatomic Molecules from the Frost-Musulin
Potential". Badalov et al., arXiv:1711.10322, apply it to the Woods–Saxon potential, which has q > 0.
"""

from dataclasses import dataclass

import numpy as np

from analytic.approximations.replacement import Replacement
from analytic.arithmetic import DOUBLE, Context, Number
from analytic.forms import Quadratic
from analytic.potential import Potential


@dataclass(frozen=True)
class Pekeris(Replacement):
    """1/r² becomes the quadratic in z = 1/(exp(αr) + q) that has the same value, slope and curvature at re."""

    title = "Pekeris"
    summary = "1/r² is matched at re by a quadratic in 1/(exp(αr) + q)"

    @classmethod
    def objection(cls, potential: Potential) -> str | None:
        form = potential.form(DOUBLE)
        if not isinstance(form, Quadratic):
            return "V is not given as a quadratic in z = 1/(exp(αr) + q)"
        with np.errstate(all="ignore"):
            has_centre = (form.radius is not None or form.coefficients[2] > 0) and 0 < _centre(form, DOUBLE)[0] < np.inf
        return None if has_centre else "V has no minimum to expand 1/r² about"

    def statement(self) -> str:
        keeps_potential = self.stand_ins().potential is None
        return self.summary if keeps_potential else "both 1/r² and the 1/r in V are replaced, matched at re"

    def shapes(self, ctx: Context) -> tuple[Quadratic, tuple[Number, ...]]:
        form = self.potential.form(ctx)
        assert isinstance(form, Quadratic)
        r, z = _centre(form, ctx)
        slope = -form.alpha * z * (1 - form.q * z)
        curvature = -form.alpha * slope * (1 - 2 * form.q * z)
        f1 = -2 / r**3 / slope
        f2 = (6 / r**4 - f1 * curvature) / (2 * slope**2)
        step = form.about - z
        return form, (1 / r**2 + step * (f1 + f2 * step), f1 + 2 * f2 * step, f2)


def _centre(form: Quadratic, ctx: Context) -> tuple[Number, Number]:
    """The r about which 1/r² is expanded, and z there."""
    if form.radius is not None:
        return form.radius, 1 / (ctx.expm1(form.alpha * (form.radius - form.origin)) + (1 + form.q))
    z = form.about - form.coefficients[1] / (2 * form.coefficients[2])
    return form.origin + ctx.log(ctx.mpf("1") / z - form.q) / form.alpha, z
