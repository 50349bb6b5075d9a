"""The extended Morse oscillator that has a molecule's measured constants."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytic.arithmetic import DOUBLE, Context, Number, exact, kinetic, wavenumber_unit
from analytic.errors import ModelError
from analytic.example import Example
from analytic.potentials.bond import Bond
from analytic.potentials.emo import ExtendedMorse
from analytic.potentials.fitted_well import surkus
from analytic.potentials.morse import Morse

#: The power in Šurkus's variable. Fits to spectra mostly settle on 3 or 4.
_POWER = 3
#: Where V must rise outwards, in units of re. At the end y is within 1e-4 of 1, so the exponent is a straight line.
_OUTER_LIMB = np.geomspace(1, 30, 400)


@dataclass(frozen=True)
class MatchedMorse(Bond):
    """The EMO with three β's whose Dunham constants are `omega`, `omega_chi` and `alpha_e`, in cm⁻¹, for the mass `mu`.

    With ξ = r/re − 1, Dunham writes V = a₀ξ²(1 + a₁ξ + a₂ξ²), where a₀ = ωe²/4Be, a₁ = −1 − αe ωe/6Be² and
    a₂ = 5a₁²/4 − 2ωeχe/3Be. An exponent bξ(1 + c₁ξ + c₂ξ²) gives a₀ = De b², a₁ = 2c₁ − b and
    a₂ = 2c₂ + c₁² − 3bc₁ + 7b²/12, and so each constant fixes one more β.
    """

    omega: float
    omega_chi: float
    alpha_e: float
    mu: float
    title = "matched EMO"
    formula = "De*(1 - exp(-(beta0 + … + beta2*y^2)*(r - re)))^2 where y = (r^3 - re^3)/(r^3 + re^3)"
    summary = (
        "The well that has a molecule's ωeχe and αe as well as its De, re and ωe. The three β's follow from omega, "
        "omega_chi and alpha_e, which are in cm⁻¹."
    )
    source = "the EMO of R. J. Le Roy's program LEVEL, with the relations of Dunham, Phys. Rev. 41, 721 (1932)"
    #: H35Cl, from Barklem and Collet (2016), rounded.
    example = Example({"De": 4.616, "re": 1.27455, "omega": 2990.92, "omega_chi": 52.8, "alpha_e": 0.307}, 0.979593)
    positive = ("De", "re", "omega", "mu")
    stiffness_parameter = "omega"

    def __post_init__(self) -> None:
        super().__post_init__()
        try:
            rises = bool(np.all(np.diff(self._emo(self.re * _OUTER_LIMB)) >= 0))
        except ModelError:
            rises = False
        if not rises:
            raise NoSuchWell(self)

    def value(self, r: Number, ctx: Context) -> Number:
        if not hasattr(ctx, "prec"):
            return self._emo.value(r, ctx)
        (first, second, third), y = self._betas(ctx), surkus(r, self.re, _POWER, ctx)
        return exact(self.De, ctx) * ctx.expm1(-(first + y * (second + y * third)) * (r - exact(self.re, ctx))) ** 2

    @cached_property
    def _emo(self) -> ExtendedMorse:
        return ExtendedMorse(self.De, self.re, self._betas(DOUBLE), _POWER)

    def _betas(self, ctx: Context) -> tuple[Number, Number, Number]:
        De, re, omega, omega_chi, alpha_e, mu = self.numbers(ctx)
        B = kinetic(1.0, ctx) / (mu * re**2) / wavenumber_unit(ctx)
        a1 = -1 - alpha_e * omega / (6 * B**2)
        a2 = 1.25 * a1**2 - 2 * omega_chi / (3 * B)
        b = omega / (4 * B * De / wavenumber_unit(ctx)) ** 0.5
        c1 = (a1 + b) / 2
        c2 = (a2 - c1**2 + 3 * b * c1 - 7 * b**2 / 12) / 2
        slope, beta = _POWER / 2, b / re  # y = slope · (ξ − ξ²/2 + …)
        return beta, beta * c1 / slope, beta * (c2 + c1 / 2) / slope**2


class NoSuchWell(ModelError):
    """The constants give an EMO that turns over."""

    def __init__(self, well: MatchedMorse) -> None:
        super().__init__(
            f"no EMO with De = {well.De:.4g} eV, ωeχe = {well.omega_chi:.4g} cm⁻¹ and αe = {well.alpha_e:.4g} cm⁻¹ "
            "is a single well"
        )
        #: The well to fall back on, which has the same De, re and ωe.
        self.morse = Morse.from_constants(well.De, well.re, well.mu, well.omega)
