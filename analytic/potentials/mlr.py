"""The Morse/long-range potential."""

from dataclasses import dataclass

from analytic.arithmetic import DOUBLE, EV_PER_CM1, Context, Floats, Number, exact
from analytic.errors import ModelError
from analytic.example import Example
from analytic.potentials.fitted_well import FittedWell, surkus

#: The constants b and c of Douketis's damping function for each s, as the program LEVEL has them.
_DAMPING = {-2: (2.5, 0.468), -1.5: (2.9, 0.446), -1: (3.3, 0.423), -0.5: (3.69, 0.405), 0: (3.95, 0.39)}
#: u(re)/De is 25 for the ground state of Li2, whose tail is among the strongest. C's left in cm⁻¹ raise it 8,066-fold.
_STRONGEST_TAIL = 500


@dataclass(frozen=True)
class MorseLongRange(FittedWell):
    """V(r) = De [1 − (u(r)/u(re)) exp(−β(r) y_p(r; re))]², which tends to De − u(r).

    Here y_p(r; x) = (rᵖ − xᵖ)/(rᵖ + xᵖ). With both variables taken about r_ref, β(r) = y_p β∞ + (1 − y_p) Σ βᵢ y_qⁱ,
    and β∞ = ln(2De/u(re)). The tail is u(r) = Σ Dₘ Cₘ/rᵐ. If ρ is given, Dₘ = [1 − exp(−bρr/m − c(ρr)²/√m)]^(m + s),
    which is Douketis's damping function; otherwise Dₘ = 1.
    """

    C: tuple[float, ...]
    p: float
    q: float
    r_ref: float | None = None
    rho: float | None = None
    s: float = -1
    title = "MLR"
    formula = (
        "De*(1 - u(r)/u(re)*exp(-beta(r)*y_p(r, re)))^2 where y_p(r, x) = (r^p - x^p)/(r^p + x^p), "
        "u(r) = D6*C6/r^6 + D8*C8/r^8 + …, "
        "beta(r) = y_p(r, r_ref)*ln(2*De/u(re)) + (1 - y_p(r, r_ref))*(beta0 + beta1*y_q(r, r_ref) + …)"
    )
    summary = (
        "The Morse/long-range form of modern fits. Cm is in eV Å^m, or in cm⁻¹ Å^m if cm-1 follows it. The β's are "
        "pure numbers. r_ref is re unless it is given. "
        "The Dm are 1, or Douketis's damping functions of order s if rho is given."
    )
    source = "the program LEVEL of R. J. Le Roy; Dattani and Le Roy, arXiv:1101.1361"
    #: The lowest triplet state of ⁷Li2, as Dattani and Le Roy fitted it.
    example = Example(
        {
            "De": round(333.758 * EV_PER_CM1, 9),
            "re": 4.17005,
            "beta": (-0.51608, -0.09782, 0.1137, -0.0248),
            "C": (0, 0, 0, 0, 0, 0, 832.988, 0, 13964.2, 0, 345523),
            "p": 5,
            "q": 3,
            "r_ref": 8,
            "rho": 0.54,
        },
        3.5080017,
    )
    positive = ("De", "re", "p", "q", "r_ref", "rho")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.s not in _DAMPING:
            raise ModelError(f"s is {self.s:g}; Douketis's damping is known for {', '.join(map(str, _DAMPING))}")
        if any(self.C[:1]) or not (tail := self._tail(self.re, DOUBLE)) > 0:
            raise ModelError("an MLR needs a tail that attracts at re; give C6 or another Cm with m > 0, above zero")
        if tail > _STRONGEST_TAIL * self.De:
            raise ModelError(
                f"the MLR's tail at re is {tail / self.De:,.0f} times De, so the C's seem to be in cm⁻¹ Å^m; "
                'name the unit of energy, as in "C6=6.7185e6 cm-1"'
            )
        self.require_wall()

    def value(self, r: Number, ctx: Context) -> Number:
        De, at_re, centre = exact(self.De, ctx), self._tail(exact(self.re, ctx), ctx), self.r_ref or self.re
        y = surkus(r, centre, self.p, ctx)
        beta = y * ctx.log(2 * De / at_re) + (1 - y) * self.polynomial(surkus(r, centre, self.q, ctx), ctx)
        return De * (1 - self._tail(r, ctx) / at_re * ctx.exp(-beta * surkus(r, self.re, self.p, ctx))) ** 2

    def _exponent_parts(self, r: Floats) -> tuple[Floats, Floats, Floats]:
        at_re, centre = self._tail(self.re, DOUBLE), self.r_ref or self.re
        y, from_re = surkus(r, centre, self.p, DOUBLE), surkus(r, self.re, self.p, DOUBLE)
        fixed = y * from_re * DOUBLE.log(2 * self.De / at_re) - DOUBLE.log(self._tail(r, DOUBLE) / at_re)
        return fixed, (1 - y) * from_re, surkus(r, centre, self.q, DOUBLE)

    def _tail(self, r: Number, ctx: Context) -> Number:
        return sum(exact(C, ctx) * self._damping(m, r, ctx) / r**m for m, C in enumerate(self.C) if C)

    def _damping(self, m: int, r: Number, ctx: Context) -> Number:
        if self.rho is None:
            return 1
        (b, c), x = (exact(each, ctx) for each in _DAMPING[self.s]), exact(self.rho, ctx) * r
        return (-ctx.expm1(-x * (b / m + c * x / ctx.sqrt(exact(m, ctx))))) ** (m + self.s)
