"""A paper's energy as it is printed: a formula for E, or an equation with E on either side."""

import re

from analytic.formulas.statements import SQUARED, Statement, statements
from analytic.formulas.tokens import refusal

_PLUS_MINUS, _MINUS_PLUS = re.compile(r"±|\\pm(?![a-zA-Z])|\+/-"), re.compile(r"∓|\\mp(?![a-zA-Z])")
#: E, with any quantum numbers under it.
_ENERGY = re.compile(r"E(?:nr?|v|l|m|j|J|k|kappa)*")


def sides_of(text: str) -> list[tuple[str | None, str]]:
    """The left and the right side, each followed by the parts that the text names. A bare formula has no left side.

    There are two pairs if the text has ± in it, and else one.
    """
    signs = (("+", "-"), ("-", "+")) if _PLUS_MINUS.search(text) or _MINUS_PLUS.search(text) else (("", ""),)
    return [_sides(_MINUS_PLUS.sub(lower, _PLUS_MINUS.sub(upper, text))) for upper, lower in signs]


def _sides(text: str) -> tuple[str | None, str]:
    if not (found := list(statements(text))):
        raise refusal(text, 0, "give a formula for E, or an equation in E")
    main = next((each for each in found if _states_energy(each)), found[0])
    parts = [text[each.pieces[0].place if each.start is None else each.start : each.pieces[-1].place] for each in found]
    rest = "".join(f"\n;\n{part}" for part, each in zip(parts, found, strict=True) if each is not main)
    if main.start is None:
        return None, main.text + rest
    return text[main.start : text.rindex("=", main.start, main.pieces[0].place)] + rest, main.text + rest


def _states_energy(statement: Statement) -> bool:
    return statement.name is None or _ENERGY.fullmatch(statement.name.removesuffix(SQUARED)) is not None
