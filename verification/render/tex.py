"""Unicode text as TeX, in ASCII: for a LaTeX table, and for a figure in any font."""

import re
import unicodedata
from collections.abc import Callable

from verification.render.code_pages import spelled_out

_LETTERS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
#: The Greek letters that TeX has a command for, by the name of that command.
GREEK = dict(zip(_LETTERS.split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", strict=True))
#: Commands that LaTeX has without any package, and that matplotlib's own mathematics has too.
_SYMBOLS = {letter: rf"\{name} " for name, letter in GREEK.items()} | {
    "ℓ": r"\ell ",
    "ħ": r"\hbar ",
    "−": "-",
    "·": r"\cdot ",
    "×": r"\times ",
    "±": r"\pm ",
    "≤": r"\leq ",
    "≥": r"\geq ",
    "→": r"\to ",
    "∞": r"\infty ",
    "′": "{}'",
    "″": "{}''",
    "<": "<",
    ">": ">",
    "|": "|",
    "{": r"\{",
    "}": r"\}",
    "~": r"\sim ",
    "^": r"\hat{\ }",
    "\\": r"\backslash ",
}
_RAISED, _LOWERED, _PLAIN = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "₀₁₂₃₄₅₆₇₈₉₊₋", "0123456789+-"
_SCRIPTS = str.maketrans(_RAISED + _LOWERED, 2 * _PLAIN)
_SYMBOL = re.compile(f"[{_RAISED}]+|[{_LOWERED}]+|[{re.escape(''.join(_SYMBOLS))}]")
_MATHEMATICS = re.compile(f"((?:{_SYMBOL.pattern})+)")
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"', "\u030a": "r", "\u030c": "v"}
#: A row of a table that began with [ or * would be read as an argument of the \\ before it.
_SPECIAL = {sign: f"\\{sign}" for sign in "$%&#_"} | {"[": "{[}", "*": "{*}", '"': "''", "`": "{`}", "–": "--"}


def _symbol(found: re.Match[str]) -> str:
    if found[0] in _SYMBOLS:
        return _SYMBOLS[found[0]]
    return ("{}^{" if found[0][0] in _RAISED else "{}_{") + found[0].translate(_SCRIPTS) + "}"


def _formula(symbols: str) -> str:
    return "$" + _SYMBOL.sub(_symbol, symbols).removeprefix("{}").rstrip() + "$"


def with_mathematics(text: str, word: Callable[[str], str]) -> str:
    """Set the symbols of a text as mathematics, and pass what lies between them through `word`."""
    pieces = _MATHEMATICS.split(text)
    return "".join(_formula(piece) if k % 2 else word(piece) for k, piece in enumerate(pieces))


def in_ascii(text: str, kept: str = "") -> str:
    """Spell out each character that is neither ASCII, nor a symbol of TeX's, nor one of those to be `kept`."""
    return "".join(
        letter if letter in kept or _SYMBOL.match(letter) else spelled_out(letter if letter.isprintable() else " ")
        for letter in text
    )


def escaped(text: str) -> str:
    """Any text, so that LaTeX prints it as it reads and runs none of it."""
    return with_mathematics(in_ascii(unicodedata.normalize("NFD", text), "".join(_ACCENTS) + "–"), _escaped_word)


def _escaped_word(word: str) -> str:
    word = re.sub("-(?=-)", "-{}", word).translate(str.maketrans(_SPECIAL))
    word = re.sub(f"([A-Za-z])([{''.join(_ACCENTS)}])", lambda found: f"\\{_ACCENTS[found[2]]}{{{found[1]}}}", word)
    return spelled_out(word)
