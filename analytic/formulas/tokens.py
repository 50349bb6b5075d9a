"""The numbers, names and signs of a formula, in plain text, Unicode or LaTeX."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate

from analytic.errors import ModelError

#: Ten times the longest printed energy that we know of.
MAX_LENGTH = 4000

_SIGNS = {"**": "^", "[": "(", "{": "(", "]": ")", "}": ")", r"\{": "(", r"\}": ")", "√": "√", r"\\": "\n"}
_SIGNS |= dict.fromkeys("−–—‐‑", "-") | dict.fromkeys("·⋅×∗•", "*") | dict.fromkeys("÷∕⁄", "/")
_SIGNS |= dict.fromkeys([":=", *"≈≃≅≡", r"\approx", r"\simeq", r"\cong", r"\equiv"], "=")
_SIGNS |= dict.fromkeys([r"\cdot", r"\times"], "*") | dict.fromkeys(["where", "with", "and"], ";")
_SIGNS |= {r"\over": "over"}
#: The kinds of piece that are signs.
_OPERATORS = {*"+-*/^()=;,√\n", "over"}
_SPELLINGS = {"ħ": "hbar", "hslash": "hbar", "ℓ": "l", "ell": "l", "lamda": "lambda", "Lamda": "Lambda", "′": "'"}
_SPELLINGS |= {"ɑ": "alpha", "varepsilon": "epsilon", "varphi": "phi", "dfrac": "frac", "tfrac": "frac"}

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵅᵝᵞᵟ"
_FRACTIONS = "½⅓⅔¼¾⅕⅙⅛⅜"
_FONT = r"\\(?:mathrm|mathit|textrm|text|operatorname|rm|it)(?![a-zA-Z])"
_LETTER = rf"(?:(?![{_RAISED}{_FRACTIONS}])[^\W_])"
_SUBSCRIPT = rf"(?:_(?:{_FONT}\s*)?\{{(?:[\w\\, ]|\{{\w+\}})+\}}|_\\[a-zA-Z]+|_{_LETTER}|[₀-₉ₐ-ₜᵢ-ᵪ'′])"
#: A word with all of these letters is never taken for a product of shorter names.
_GREEK = "alpha|beta|gamma|delta|epsilon|zeta|theta|kappa|lambda|sigma|omega|hbar"
_SYMBOL = re.compile(rf"(?:\\[a-zA-Z]+|{_GREEK}|{_LETTER}){_SUBSCRIPT}*")
_PIECE = re.compile(
    rf"(?P<word>(?:{_FONT}\s*\{{\s*[a-zA-Z]+\s*\}}|\{{\s*\\rm\s+[a-zA-Z]+\s*\}}){_SUBSCRIPT}*)"
    r"|(?P<space>[^\S\n]+|[$&~\u200b\u2061\u2062\ufeff]|\\[,;:! ()\[\]]|\\(?:begin|end|label|tag)\{[^{}]*\}"
    rf"|\\(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle|nonumber)(?![a-zA-Z])|{_FONT})"
    r"|(?P<sign>\\(?:cdot|times|approx|simeq|cong|equiv|over)(?![a-zA-Z])|\*\*|:=|\\[{}\\])"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)"
    rf"|(?P<raised>[{_RAISED}]+(?:[⁄ᐟ·˙][{_RAISED}]+)?)"
    rf"|(?P<fraction>[{_FRACTIONS}]|\\[dt]?frac\s*[0-9]\s*[0-9])"
    r"|(?P<root>\\sqrt(?=\s*\[))"
    rf"|(?P<name>\\[a-zA-Z]+{_SUBSCRIPT}*|(?!\d)(?:{_LETTER}{_SUBSCRIPT}*)+)"
    r"|(?P<other>.|\n)"
)


@dataclass(frozen=True)
class Token:
    """One piece of a formula."""

    #: "number", "name", "end", or the sign itself.
    kind: str
    text: str
    #: Where it starts in the formula.
    place: int
    #: Does a space come before it? The one that ends a LaTeX command does not count.
    spaced: bool = False
    #: Where a name may be cut into the factors of a product: not before a subscript, nor inside a Greek letter.
    joints: tuple[int, ...] = ()


def refusal(formula: str, place: int, problem: str) -> ModelError:
    """An error that points at a place in the formula."""
    return ModelError(f"{pointer(formula, place)}: {problem}")


def pointer(formula: str, place: int) -> str:
    """A place in the formula in words, with the text around it."""
    before, after = formula[max(place - 25, 0) : place], formula[place : place + 25]
    marked = f"{'…' if place > 25 else ''}{before}▸{after}{'…' if place + 25 < len(formula) else ''}"
    shown = "".join(each if each.isprintable() else "?" for each in " ".join(marked.split()))
    return f"in the formula '{shown}', at character {place + 1}"


def canonical(name: str) -> str:
    """One spelling for each name: `D_e`, `D_{\\rm e}` and `Dₑ` are `De`, and `α` is `alpha`."""
    plain = re.sub(_FONT, "", unicodedata.normalize("NFKC", name.strip()))
    plain = re.sub(r"\\([a-zA-Z]+)", lambda command: _SPELLINGS.get(command[1], command[1]), plain)
    plain = re.sub(r"(?<=[_,])\s+|\s+(?=\})|[\\_{},]", "", plain)
    return _SPELLINGS.get(plain) or "".join(map(_spelled, plain.replace(" ", "") if "{" in name else plain))


def _spelled(letter: str) -> str:
    words = unicodedata.name(letter, "").split()
    if words[:1] == ["GREEK"]:
        letter = words[-1].capitalize() if "CAPITAL" in words else words[-1].lower()
    return _SPELLINGS.get(letter, letter)


def tokens(formula: str) -> list[Token]:
    """The pieces of a formula. A run of letters is one name until it is known which names there are."""
    if len(formula) > MAX_LENGTH:
        raise refusal(formula, MAX_LENGTH, f"it is longer than {MAX_LENGTH:,} characters; name the parts that repeat")
    found, spaced, before = [], False, ""
    for piece in _PIECE.finditer(re.sub(r"\.(?=[\s$]*\Z)", " ", formula)):  # a full stop may end the sentence
        if piece.lastgroup != "space":
            first, *rest = _meaning(formula, piece)
            found += [replace(first, spaced=spaced), *rest]
        spaced = piece.lastgroup == "space" and not (before[:1] == "\\" and before[1:].isalpha() and not spaced)
        before = piece[0]
    return [*found, Token("end", "", len(formula))]


def _meaning(formula: str, piece: re.Match[str]) -> Iterator[Token]:
    text, place, group = piece[0], piece.start(), piece.lastgroup
    if group == "number":
        if re.search(r"[eE]\D?0*[1-9][0-9]{3}", text) or formula[piece.end() : piece.end() + 1] in tuple(_FRACTIONS):
            raise refusal(formula, place, "this is no ordinary number; write it as 1.5 or 1.5e-3")
        yield Token("number", text.replace("−", "-"), place)
    elif group in ("raised", "fraction"):
        plain = unicodedata.normalize("NFKC", text.replace("ᐟ", "/").replace("·", ".").replace("˙", "."))
        plain = f"^({plain})" if group == "raised" else f"({'/'.join(re.findall('[0-9]', plain))})"
        yield from (replace(each, place=place) for each in tokens(plain)[:-1])
    elif group == "root":
        yield Token("name", "root", place)
    else:
        text = canonical(text) if group in ("word", "name") else text
        if (sign := _SIGNS.get(text, text if len(text) == 1 else "")) in _OPERATORS:
            yield Token(sign, sign, place)
        elif group in ("word", "name") and text[:1].isalpha():
            yield Token("name", text, place, joints=_joints(piece[0], text))
        else:
            remedy = "write abs(x) for |x|" if text == "|" else "use numbers, names and + - * / ^ ( )"
            raise refusal(formula, place, f"{piece[0]!r} is not arithmetic; {remedy}")


def _joints(typed: str, name: str) -> tuple[int, ...]:
    symbols = [canonical(each) for each in _SYMBOL.findall(typed)]
    return tuple(accumulate(map(len, symbols))) if "".join(symbols) == name else ()
