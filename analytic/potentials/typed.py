"""A potential that the user types."""

from dataclasses import dataclass

import numpy as np

from analytic.arithmetic import Context, Number
from analytic.formulas.formula import Formula
from analytic.potential import Potential

#: Values of V that agree to this part are the same but for rounding.
_SAME = 1e-10


@dataclass(frozen=True)
class TypedPotential(Potential):
    """V(r) from a `Formula` in r. It keeps its own zero of energy."""

    expression: Formula
    title = "typed"

    @property
    def parameters(self) -> dict[str, float]:
        """The named quantities of the formula that are plain numbers."""
        return self.expression.constants

    def value(self, r: Number, ctx: Context) -> Number:
        return self.expression(r, ctx=ctx)

    @property
    def misuses_mass(self) -> bool:
        """True if μ stands in V as no mass would, so that it is probably meant as another parameter.

        A mass enters through ħ²/μ, as a factor 1/μ where ħ = 1, or as the factor of a trap's r² or of gravity's g.
        """
        if "mu" not in self.expression.names or "mu" in self.expression.constants:
            return False
        V = Formula(str(self.expression), ("r", "mu", "hbar"), mu=1.0)
        r, masses = np.geomspace(0.1, 30, 8), np.array([[0.5], [1.0], [2.0], [3.0]])
        with np.errstate(all="ignore"):
            if np.allclose(V(r, 1.0, 1.0), V(r, 4.0, 2.0), rtol=_SAME, atol=0, equal_nan=True):
                return False
            values, powers = np.nan_to_num(V(r, masses, 1.0)), masses ** np.array([-1, 0, 1])
            parts, size = np.linalg.solve(powers[:3], values[:3]), _SAME * np.abs(values).max(axis=0)
            if (np.abs(powers[3] @ parts - values[3]) > size).any():
                return True
            if (np.abs(parts[2]) <= size).all() or "g" in self.expression.names:
                return False
            near, far = V(np.array([1e4, 2e4]), 2.0, 1.0) - V(np.array([1e4, 2e4]), 1.0, 1.0)
            return not far / near > 3.5
