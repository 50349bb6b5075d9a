"""A formula for E(n, ℓ) that the user brings, such as a paper's."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from analytic.approximation import Approximation, StandIns
from analytic.arithmetic import DOUBLE, Context, Floats, Number, exact
from analytic.errors import ModelError
from analytic.formulas.formula import Formula

#: The step in n over which the formula must rise. Its last level may lie nearer the turn than one whole step.
_STEP = 1e-4


@dataclass(frozen=True)
class PrintedEnergy(Approximation):
    """A level exists where the formula is real and still rises with n. Past its last level a formula turns over.

    A typed formula without n gives the lowest level alone.
    """

    #: A typed formula in n and l, or a function of two arrays.
    formula: Formula | Callable[[Any, Any], Any]
    #: The equation that the formula is said to solve; None if that was not said.
    claim: StandIns | None = None
    #: True for a formula that has the dimension in it, and so takes ℓ without the shift.
    has_dimension: bool = False
    #: The formula's n for the level with no node, at each ℓ.
    first_n: Callable[[Number], Number] = lambda _: 0
    #: The energy from which the formula counts, on the potential's own scale.
    zero: float = 0.0
    title = "given"

    def level(self, n: Number, ell: Number, ctx: Context) -> tuple[Number, Number]:
        is_lowest, (n, ell) = np.asarray(n == 0), self.own_labels(n, ell)
        if ctx is not DOUBLE:
            if not isinstance(self.formula, Formula):
                raise ModelError("a Python function gives doubles only; type the energy as a formula")
            return self.formula(n, ell, ctx=ctx) + exact(self.zero, ctx), True
        if isinstance(self.formula, Formula) and "n" not in self.formula.names:
            return self._doubles(n, ell), is_lowest
        try:
            before, after = self._doubles(n - _STEP * ~is_lowest, ell), self._doubles(n + _STEP * is_lowest, ell)
            return self._doubles(n, ell), after > before
        except ModelError:  # a function that takes whole numbers only
            n, ell = n.astype(np.int64), ell.astype(np.int64)
            energy = self._doubles(n, ell)
            return energy, is_lowest | (energy > self._doubles(n - ~is_lowest, ell))

    def own_labels(self, n: Number, ell: Number) -> tuple[Number, Number]:
        """The n and ℓ that the formula takes for the level with n nodes. `ell` has the dimension's shift in it."""
        return n + self.first_n(ell - self.shifted(0)), ell - self.shifted(0) if self.has_dimension else ell

    def stand_ins(self) -> StandIns | None:
        return self.claim

    def statement(self) -> str:
        return f"E = {self.formula}" if isinstance(self.formula, Formula) else "E is a Python function of n and ℓ"

    def _doubles(self, n: Number, ell: Number) -> Floats:
        n, ell = np.broadcast_arrays(n, ell)
        try:
            values = np.broadcast_to(self.formula(n, ell), n.shape)
            return np.where(np.imag(values) == 0, np.real(values) + self.zero, np.nan)
        except (TypeError, ValueError, IndexError, ArithmeticError) as error:
            raise ModelError(
                f"the energy formula failed on arrays of n and ℓ ({error}); "
                "write it with NumPy functions, and let it return NaN where there is no level"
            ) from error
