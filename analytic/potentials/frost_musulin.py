"""The Frost–Musulin potential."""

import math
from dataclasses import dataclass

from analytic.arithmetic import Context
from analytic.example import like_h2
from analytic.forms import Quadratic
from analytic.potentials.well import PekerisWell


@dataclass(frozen=True)
class FrostMusulin(PekerisWell):
    """V(r) = De [1 − (1 + α·re (r − re)/r) exp(−α(r − re))].

    Pekeris's approximation replaces both powers of 1/r. With x = α·re and y = exp(−α(r − re)):

        re²/r² ≈ A₀ + A₁y + A₂y²,   A₀ = 1 − 3/x + 3/x²,   A₁ = 4/x − 6/x²,   A₂ = 3/x² − 1/x,

        re/r ≈ B₀/y + B₁ + B₂y,   B₀ = 1/x² − 1/2x,   B₁ = 1 − 2/x²,   B₂ = 1/x² + 1/2x.

    That turns V into a Morse curve of depth De (1/2 + 1/x). With L = ħ²ℓ(ℓ + 1)/(2μ re²), its levels are

        E(n, ℓ) = De (1 + xB₀) + LA₀ − [(De (1 + x − xB₁) − LA₁) / (2√(De xB₂ + LA₂)) − (αħ/√(2μ)) (n + ½)]².

    This is equation a23 of Parsanasab, Khordad, Asadipour, Ghanbari and Badalov, "Thermodynamic Properties of Diatomic
    Molecules from the Frost-Musulin Potential". `energy` computes it, in a form that loses no digits at low n.
    """

    title = "Frost–Musulin"
    formula = "De*(1 - (1 + x*re/r)*exp(-x)) where x = alpha*(r - re)"
    summary = "A molecular well with a Coulomb core. Its closed form replaces 1/r as well as 1/r²."
    source = "Parsanasab, Khordad, Asadipour, Ghanbari and Badalov, after Frost and Musulin (1954)"
    example = like_h2(alpha=1.7115)

    @property
    def coulomb_coefficients(self) -> tuple[float, float, float]:
        """B₀, B₁, B₂ in re/r ≈ B₀/y + B₁ + B₂y, with y = exp(−α(r − re))."""
        x = self.alpha * self.re
        return 1 / x**2 - 0.5 / x, 1 - 2 / x**2, 1 / x**2 + 0.5 / x

    @staticmethod
    def _stiffness(x: float) -> float:
        return x * (x + 2)

    @staticmethod
    def _range(stiffness: float) -> float:
        return stiffness / (math.sqrt(1 + stiffness) + 1)

    def form(self, ctx: Context) -> Quadratic:
        De, re, alpha = self.numbers(ctx)
        return Quadratic((0, 0, De * (0.5 + 1 / (alpha * re))), alpha, q=0, origin=re, about=1, radius=re, exact=False)
