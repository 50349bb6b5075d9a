"""Approximations that replace 1/r², and perhaps V, so that the equation has an exact solution."""

from abc import abstractmethod
from dataclasses import dataclass, replace

from analytic.approximation import Approximation, StandIns
from analytic.arithmetic import DOUBLE, Context, Floats, Number, kinetic
from analytic.forms import Quadratic, Solvable
from analytic.solutions import SOLUTIONS


@dataclass(frozen=True)
class Replacement(Approximation):
    """Its levels are those of V + ħ²ℓ(ℓ + 1)/2μ · f, where V and f have the same solvable shape."""

    @abstractmethod
    def shapes(self, ctx: Context) -> tuple[Solvable, tuple[Number, ...]]:
        """What stands for V, and the coefficients in that shape of what stands for 1/r²."""

    def _effective(self, ell: Number, ctx: Context) -> Solvable:
        form, stand_in = self.shapes(ctx)
        rotor = kinetic(self.mu, ctx) * ell * (ell + 1)
        return replace(
            form, coefficients=tuple(v + rotor * f for v, f in zip(form.coefficients, stand_in, strict=True))
        )

    def level(self, n: Number, ell: Number, ctx: Context) -> tuple[Number, Number]:
        form = self._effective(ell, ctx)
        energy, exists = SOLUTIONS[type(form)].level(form, n, kinetic(self.mu, ctx), ctx)
        return energy, exists

    def radial_function(self, n: int, ell: float, r: Floats) -> Floats:
        form = self._effective(ell, DOUBLE)
        values: Floats = SOLUTIONS[type(form)].wavefunction(form, n, kinetic(self.mu, DOUBLE), r)
        return values

    def stand_ins(self) -> StandIns:
        form, stand_in = self.shapes(DOUBLE)
        keeps_potential = form == self.potential.form(DOUBLE) and not (isinstance(form, Quadratic) and not form.exact)
        return StandIns(None if keeps_potential else form, replace(form, coefficients=stand_in), "1/r")
