"""Any potential as NumPy source code, written down by running it on symbols."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from analytic.arithmetic import DOUBLE, FUNCTIONS, Number
from analytic.potential import Potential

#: How tightly each operator binds. A call or a name binds tightest.
_RANKS = {"+": 1, "-": 1, "*": 2, "/": 2, "negative": 3, "**": 4}
_TIGHTEST = 5


def _operator(action: str, swapped: bool = False) -> Callable[[Any, Any], "_Symbol"]:
    return lambda a, b: _Symbol(action, (b, a) if swapped else (a, b))


@dataclass(frozen=True, eq=False)
class _Symbol:
    """An operator or a function with its operands; or without any, the variable."""

    action: str
    operands: tuple[Number, ...] = ()
    __array_ufunc__ = None  # NumPy's scalars then leave their operators to this class

    __add__, __radd__ = _operator("+"), _operator("+", True)
    __sub__, __rsub__ = _operator("-"), _operator("-", True)
    __mul__, __rmul__ = _operator("*"), _operator("*", True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", True)
    __pow__, __rpow__ = _operator("**"), _operator("**", True)

    def __neg__(self) -> "_Symbol":
        return _Symbol("negative", (self,))

    def __abs__(self) -> "_Symbol":
        """|x| as √(x²), so that it continues off the real axis."""
        return _Symbol("sqrt", (_Symbol("**", (self, 2)),))


class _Symbols:
    """The arithmetic of doubles, extended to symbols."""

    def __getattr__(self, name: str) -> Any:
        return partial(_call, name) if name in FUNCTIONS else getattr(DOUBLE, name)


def _call(name: str, x: Number) -> Number:
    return _Symbol(name, (x,)) if isinstance(x, _Symbol) else getattr(DOUBLE, name)(x)


def function_body(potential: Potential) -> list[str]:
    """Lines of Python that return V(r). They hold only numbers and NumPy's functions, and none of a user's text."""
    root = potential(_Symbol("r"), _Symbols())
    uses: Counter[_Symbol] = Counter()
    waiting = [root]
    while waiting:
        if isinstance(node := waiting.pop(), _Symbol):
            uses[node] += 1
            waiting += node.operands if uses[node] == 1 else ()
    names: dict[_Symbol, str] = {}
    lines: list[str] = []

    def written(node: Number, least: int) -> str:
        text, rank = expression(node)
        if isinstance(node, _Symbol) and node.operands and uses[node] > 1 and node not in names:
            names[node] = f"x{len(names) + 1}"
            lines.append(f"{names[node]} = {text}")
            return names[node]
        return text if rank >= least else f"({text})"

    def expression(node: Number) -> tuple[str, int]:
        if not isinstance(node, _Symbol):
            return repr(float(node)).removesuffix(".0"), _RANKS["negative"] if node < 0 else _TIGHTEST
        if node in names or not node.operands:
            return names.get(node, node.action), _TIGHTEST
        if (rank := _RANKS.get(node.action)) is None:
            return f"np.{node.action}({written(node.operands[0], 0)})", _TIGHTEST
        if node.action == "negative":
            return f"-{written(node.operands[0], rank + 1)}", rank
        left, right = node.operands
        return f"{written(left, rank + (node.action == '**'))} {node.action} {written(right, rank + 1)}", rank

    result = written(root, 0)
    return [*lines, f"return {result}"]
