"""Greene and Aldrich's approximation, and two forms of it that papers use.

See Nath and Roy, arXiv:2205.10313, and for the improved form Ikhdair, arXiv:0901.0801.

Each is an expansion about r = 0, which is good while αr is small. So it suits screened atoms, and misses the
rotational constant of a molecule, whose α·re is above 1.
"""

from dataclasses import dataclass
from typing import ClassVar

from analytic.approximations.replacement import Replacement
from analytic.arithmetic import DOUBLE, Context, Number
from analytic.forms import Hyperbolic, Quadratic, Screened, Solvable
from analytic.potential import Potential


@dataclass(frozen=True)
class GreeneAldrich(Replacement):
    """1/r² ≈ α² exp(αr)/(exp(αr) − 1)². Where V has exp(αr) + q with another q, papers put that below instead."""

    title = "Greene–Aldrich"
    summary = "1/r² ≈ α² exp(αr)/(exp(αr) − 1)²"
    #: The constant that is added, in twelfths of α².
    twelfths: ClassVar[int] = 0

    @classmethod
    def objection(cls, potential: Potential) -> str | None:
        form = potential.form(DOUBLE)
        if isinstance(form, Screened | Hyperbolic) or (isinstance(form, Quadratic) and form.q != 0):
            return None
        return "V is not given as a quadratic in z = 1/(exp(αr) + q) with q ≠ 0, nor as a screened Coulomb potential"

    def shapes(self, ctx: Context) -> tuple[Solvable, tuple[Number, ...]]:
        form = self.potential.form(ctx)
        if isinstance(form, Hyperbolic):  # α²/sinh²(αr) is the same stand-in, with 2α for α
            return form, (self.twelfths * form.alpha**2 / 3, form.alpha**2, 0)
        if isinstance(form, Screened):
            form = self._unscreened(form)
        assert isinstance(form, Quadratic)
        f0, f1, f2 = (form.alpha**2 * each for each in self._in_z(form, ctx))
        return form, (f0 + form.about * (f1 + f2 * form.about), f1 + 2 * f2 * form.about, f2)

    def _in_z(self, form: Quadratic, ctx: Context) -> tuple[Number, Number, Number]:
        scale = ctx.exp(-form.alpha * form.origin)
        return ctx.mpf(str(self.twelfths)) / 12, scale, -form.q * scale

    def _takes_root(self, form: Screened) -> bool:
        """Is V quadratic in z once 1/r is the stand-in's square root, with α = 2δ? Only Yukawa's is."""
        return not (form.coulomb or form.inverse_square)

    def _unscreened(self, form: Screened) -> Quadratic:
        delta = form.delta
        if self._takes_root(form):
            return Quadratic((form.constant, 2 * delta * form.yukawa, 0), 2 * delta, -1)
        square = form.inverse_square * delta**2
        linear = delta * (form.coulomb + form.yukawa) + square
        return Quadratic((form.constant + delta * form.coulomb, linear, square), delta, -1)

    def statement(self) -> str:
        if self.stand_ins().potential is None:
            return self._centrifugal_statement()
        return f"{self._centrifugal_statement()}; {self._potential_statement()}"

    def _potential_statement(self) -> str:
        form = self.potential.form(DOUBLE)
        if not isinstance(form, Screened):
            return "1/r is replaced too"
        return "1/r ≈ α/(2 sinh(αr/2))" if self._takes_root(form) else "1/r ≈ α/(1 − exp(−αr))"

    def _centrifugal_statement(self) -> str:
        form = self.potential.form(DOUBLE)
        if isinstance(form, Screened):
            return f"{self.summary} with α = {self._unscreened(form).alpha:.10g}"
        assert isinstance(form, Quadratic | Hyperbolic)
        if isinstance(form, Quadratic) and not pole_at_zero(form):
            q = form.q * DOUBLE.exp(form.alpha * form.origin)
            return f"{self.summary.replace('− 1', '+ q')} with α = {form.alpha:.10g} and q = {q:.10g}"
        alpha = 2 * form.alpha if isinstance(form, Hyperbolic) else form.alpha
        return f"{self.summary} with α = {alpha:.10g}"


def pole_at_zero(form: Quadratic) -> bool:
    """Is z proportional to 1/(exp(αr) − 1)?"""
    return bool(abs(form.q + DOUBLE.exp(-form.alpha * form.origin)) < 1e-12 * abs(form.q))


@dataclass(frozen=True)
class ImprovedGreeneAldrich(GreeneAldrich):
    """Adds α²/12, which removes the leading error at small r."""

    title = "improved Greene–Aldrich"
    summary = "1/r² ≈ α²/12 + α² exp(αr)/(exp(αr) − 1)²"
    twelfths = 1


@dataclass(frozen=True)
class SquaredGreeneAldrich(GreeneAldrich):
    """The square of 1/r ≈ α/(1 − exp(−αr)). Many papers on screened potentials call this Greene–Aldrich too."""

    title = "squared Greene–Aldrich"
    summary = "1/r² ≈ α²/(1 − exp(−αr))²"

    @classmethod
    def objection(cls, potential: Potential) -> str | None:
        form = potential.form(DOUBLE)
        if isinstance(form, Screened) or (isinstance(form, Quadratic) and pole_at_zero(form)):
            return None
        return "V is not given as a quadratic in z = 1/(exp(αr) − 1), nor as a screened Coulomb potential"

    def _in_z(self, form: Quadratic, ctx: Context) -> tuple[Number, Number, Number]:  # noqa: ARG002
        return 1, -2 * form.q, form.q**2

    def _takes_root(self, form: Screened) -> bool:  # noqa: ARG002
        return False
