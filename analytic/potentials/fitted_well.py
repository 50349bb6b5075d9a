"""What the potentials that are fitted to spectra share: an exponent that is a polynomial in a bounded variable."""

from dataclasses import dataclass

import numpy as np

from analytic.arithmetic import Context, Floats, Number, exact
from analytic.errors import ModelError
from analytic.potentials.bond import Bond

#: Where a fit's inner wall is looked at, in units of re. Steps of 0.5 % resolve a polynomial of order 30.
_WALL = np.geomspace(1, 0.01, 900)


@dataclass(frozen=True)
class FittedWell(Bond):
    """A well whose exponent has the coefficients `beta`, which are β₀, β₁ and so on."""

    beta: tuple[float, ...]

    def require_wall(self) -> None:
        """Refuse a fit whose wall turns over and falls back under De: it would bind false levels there."""
        values = self(self.re * _WALL)
        highest = np.fmax.accumulate(values)
        if np.any((values < self.De) & (highest > self.De)) or values[-1] < min(self.De, highest[-1]):
            top = self.re * _WALL[np.argmax(values < highest)]
            raise ModelError(
                "this {title} potential turns over at r = {top:.3g}, and has a false well inside that",
                "check the β's",
                "tabulate it from there outwards and use {curve}",
                title=self.title,
                top=top,
            )

    def _exponent_parts(self, r: Floats) -> tuple[Floats, Floats, Floats]:
        """The functions a, b and y in V = De [1 − exp(−a − b Σ βᵢyⁱ)]². None of them depends on the β's."""
        raise NotImplementedError

    def polynomial(self, y: Number, ctx: Context) -> Number:
        """β₀ + β₁y + β₂y² + …"""
        total = 0
        for term in reversed(self.beta):
            total = total * y + exact(term, ctx)
        return total


def linear_exponent(well: FittedWell, r: Floats, terms: int) -> tuple[Floats, Floats]:
    """The vector a and the matrix B in V = De [1 − exp(−a − Bβ)]², for so many β's."""
    fixed, factor, y = well._exponent_parts(r)
    return fixed, factor[:, None] * np.vander(y, terms, increasing=True)


def surkus(r: Number, centre: float, power: float, ctx: Context) -> Number:
    """Šurkus's variable (rᵖ − centreᵖ)/(rᵖ + centreᵖ), in a form that does not overflow."""
    return ctx.tanh(exact(power, ctx) / 2 * ctx.log(r / exact(centre, ctx)))
