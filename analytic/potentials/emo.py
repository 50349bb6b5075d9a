"""The extended Morse oscillator."""

from dataclasses import dataclass

from analytic.arithmetic import DOUBLE, Context, Floats, Number, exact
from analytic.errors import ModelError
from analytic.example import Example
from analytic.potentials.fitted_well import FittedWell, surkus


@dataclass(frozen=True)
class ExtendedMorse(FittedWell):
    """V(r) = De [1 − exp(−β(r)(r − re))]², with β(r) = Σ βᵢyⁱ and y = (rᵖ − r_refᵖ)/(rᵖ + r_refᵖ)."""

    p: float | None = None
    r_ref: float | None = None
    title = "EMO"
    formula = "De*(1 - exp(-(beta0 + beta1*y + …)*(r - re)))^2 where y = (r^p - r_ref^p)/(r^p + r_ref^p)"
    summary = (
        "The extended Morse oscillator of modern fits. The β's are one over a length. Some papers call the power q, "
        "not p. r_ref is re unless it is given."
    )
    source = "the program LEVEL of R. J. Le Roy, and the manual of Duo (github.com/Trovemaster/Duo)"
    #: The ground state of PS in Duo's benchmarks, rounded.
    example = Example({"De": 4.5879, "re": 1.89775, "beta": (1.85676, 0.15, 0.194), "p": 4}, 15.7325)
    positive = ("De", "re", "p", "r_ref")
    stiffness_parameter = "beta0"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.p is None and any(self.beta[1:]):
            raise ModelError("an EMO with more than one β needs the power in its variable y; give p")
        if sum(self.beta) <= 0:
            raise ModelError(f"the β's add up to {sum(self.beta):g}, so this EMO never reaches De; check their signs")
        self.require_wall()

    def value(self, r: Number, ctx: Context) -> Number:
        beta = self.polynomial(surkus(r, self.r_ref or self.re, self.p or 1, ctx), ctx)
        return exact(self.De, ctx) * ctx.expm1(-beta * (r - exact(self.re, ctx))) ** 2

    def _exponent_parts(self, r: Floats) -> tuple[Floats, Floats, Floats]:
        return 0 * r, r - self.re, surkus(r, self.r_ref or self.re, self.p or 1, DOUBLE)
