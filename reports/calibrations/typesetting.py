"""Equations in Python's notation, printed as papers print them: in LaTeX, in Unicode or in plain text."""

import ast
import re
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

STYLES = ("LaTeX", "Unicode", "plain text")
_GREEK = {"alpha": "α", "delta": "δ", "sigma": "σ", "kappa": "κ", "mu": "μ", "hbar": "ħ", "l": "ℓ"}
_GREEK |= {"eta": "η", "beta": "β", "pi": "π", "lam": "λ", "psi": "ψ"}
#: The functions that have a notation of their own: in LaTeX, and in Unicode.
_SPECIAL = {
    "factorial": ("({})!", "({})!"),
    "Gamma": ("\\Gamma({})", "Γ({})"),
    "abs": ("\\left|{}\\right|", "|{}|"),
    "laguerre": ("L_{{{}}}^{{{}}}({})", "L_({})^({})({})"),
    "jacobi": ("P_{{{}}}^{{({}, {})}}\\left({}\\right)", "P_({})^({}, {})({})"),
    "hyp1f1": ("{{}}_1F_1({}; {}; {})", "₁F₁({}; {}; {})"),
    "hyp2f1": ("\\,_{{2}}F_{{1}}({}, {}; {}; {})", "₂F₁({}, {}; {}; {})"),
    "total": ("\\left[\\sum_{{n=0}}^{{\\lambda}} ({})\\right]", "[Σ_(n=0)^λ ({})]"),
}
_COMMANDS = {"l": "ell", "lam": "lambda"}
_LOWERED = str.maketrans("012en", "₀₁₂ₑₙ")
_SUM, _PRODUCT, _POWER, _ATOM = 1, 2, 3, 4


def typeset(equations: Sequence[tuple[str, str]], style: str, rng: Random) -> str:
    """Each equation is a left side and a right side. The first is the formula, and the others are its parts."""
    trees = [[ast.parse(side, mode="eval").body for side in each] for each in equations]
    if style == "plain text":
        lines = [f"{ast.unparse(left)} = {ast.unparse(right)}" for left, right in trees]
        text = rng.choice(["; ", "\n", ", "]).join(lines).replace("lam", "lambda")
        text = text.replace("total(", "(sum_{n=0}^{lambda} ")
        return re.sub(r"\b(exp|sqrt|sinh|cosh)\(", r"np.\1(", text) if rng.random() < 0.3 else text.replace(" ** ", "^")
    printer = _Printer(style == "LaTeX", rng)
    lines = [f"{printer.text(left)} = {printer.line(right)}" for left, right in trees]
    if style == "Unicode":
        return lines[0] + (f", where {', '.join(lines[1:])}." if lines[1:] else ".")
    if rng.random() < 0.5:
        return "\n".join(f"\\begin{{equation}}\n{line},\n\\label{{e}}\n\\end{{equation}}" for line in lines)
    return (
        "\\begin{align}\n" + ", \\nonumber\\\\\n".join(each.replace("=", "&=", 1) for each in lines) + ".\n\\end{align}"
    )


@dataclass(frozen=True)
class _Printer:
    latex: bool
    rng: Random

    def line(self, node: ast.expr) -> str:
        """A sum may be broken before its last term, with the sign repeated or not."""
        if not (isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub) and self.rng.random() < 0.5):
            return self.text(node)
        sign = self._sign(node.op)
        end = self.rng.choice(["", sign]) + (" \\\\\n&\\quad " if self.latex else "\n")
        return f"{self.text(node.left)} {end}{sign} {self.text(node.right, _PRODUCT)}"

    def text(self, node: ast.expr, binding: int = _SUM) -> str:
        is_fraction = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div)
        if _binding(node) < binding or (is_fraction and not self.latex and binding > _SUM):
            return f"\\left({self.text(node)}\\right)" if self.latex else f"({self.text(node)})"
        match node:
            case ast.Name(name):
                return self._name(name)
            case ast.UnaryOp(_, operand):
                return self._sign(ast.Sub()) + self.text(operand, _PRODUCT)
            case ast.Call(ast.Name(function), arguments) if function in _SPECIAL:
                return _SPECIAL[function][not self.latex].format(*map(self.text, arguments)).replace("(n)!", "n!")
            case ast.Call(ast.Name(function), [argument]):
                return self._call(function, self.text(argument))
            case ast.BinOp():
                return self._operation(node)
        return ast.unparse(node)

    def _sign(self, operator: ast.operator) -> str:
        return "+" if isinstance(operator, ast.Add) else "-" if self.latex else "−"

    def _name(self, name: str) -> str:
        if name in _GREEK:
            return f"\\{_COMMANDS.get(name, name)} " if self.latex else _GREEK[name]
        if len(name) == 2:
            return f"{name[0]}_{name[1]}" if self.latex else name[0] + name[1].translate(_LOWERED)
        return name

    def _call(self, function: str, argument: str) -> str:
        if self.latex:
            known = {"exp": f"e^{{{argument}}}", "sqrt": f"\\sqrt{{{argument}}}"}
            return known.get(function, f"\\{function}({argument})" if function[1:] else f"{function}({argument})")
        return {"exp": f"e^({argument})", "sqrt": f"√({argument})"}.get(function, f"{function}({argument})")

    def _operation(self, node: ast.BinOp) -> str:
        left, right = node.left, node.right
        if isinstance(node.op, ast.Pow):
            base, power = self.text(left, _ATOM), ast.unparse(right)
            if not power.isdecimal():
                return f"{base}^{{{self.text(right)}}}" if self.latex else f"{base}^({self.text(right)})"
            if self.latex and re.fullmatch(r"[a-zA-Z]_\w", base) and self.rng.random() < 0.5:
                return f"{base[0]}^{power}{base[1:]}"
            return f"{base}^{{{power}}}" if self.latex else base + "⁰¹²³⁴⁵"[int(power)]
        if isinstance(node.op, ast.Div):
            if self.latex:
                return f"\\frac{{{self.text(left)}}}{{{self.text(right)}}}"
            return f"{self.text(left, _PRODUCT)}/{self.text(right, _POWER)}"
        if isinstance(node.op, ast.Mult):
            first, second = self.text(left, _SUM if _is_negative(left) else _PRODUCT), self.text(right, _PRODUCT)
            if second[0].isdigit():
                return f"{first} \\times {second}" if self.latex else f"{first} × {second}"
            return first + ("" if first.isdigit() or (not self.latex and first in "αδσκ") else " ") + second
        return f"{self.text(left)} {self._sign(node.op)} {self.text(right, _PRODUCT)}"


def _is_negative(node: ast.expr) -> bool:
    """Is it a product that starts with a minus?"""
    is_product = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)
    return _is_negative(node.left) if isinstance(node, ast.BinOp) and is_product else isinstance(node, ast.UnaryOp)


def _binding(node: ast.expr) -> int:
    if _is_negative(node):
        return _SUM
    if isinstance(node, ast.BinOp):
        return _SUM if isinstance(node.op, ast.Add | ast.Sub) else _POWER if isinstance(node.op, ast.Pow) else _PRODUCT
    if isinstance(node, ast.Call):
        return _POWER if ast.unparse(node.func) == "exp" else _ATOM
    return _ATOM
