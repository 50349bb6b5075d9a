"""Printed notation that is rewritten before a formula is cut into pieces. The text keeps its length, for the places."""

import re

#: Stands for a hypergeometric function, and is followed by the numbers of its upper and lower parameters.
HYPERGEOMETRIC = "\ue000"

_PRIMES = re.compile(
    r" ?\^\s*(?:\{\s*(?P<several>(?:(?:\\prime|['′])\s*)+)(?P<power>(?:[^{}]|\{[^{}]*\})*)\}|\\prime(?![a-zA-Z]))"
)
#: The standard state's circle, a spherical harmonic, and what only says how limits are set.
_IDLE = re.compile(
    r"\^\s*(?:\\circ|\{\s*\\circ\s*\})|°|\\(?:no)?limits(?![a-zA-Z])"
    r"|Y\s*_\s*(?:\{[^{}]*\}|\\ell|[lℓ]m?)(?:\s*\^\s*(?:m|\{[^{}]*\}))?\s*(?:\\left)?\([^()]*\)"
)
#: The order of a term in a perturbation series is part of its name, as in E_n^{(1)}.
_ORDER = re.compile(
    r"((?<![a-zA-Z])(?:E|ε|\\(?:var)?epsilon)\s*(?:_\s*(?:\{(?:[^{}]|\{[^{}]*\})*\}|\w))?\s*)\^\{\(([0-9])\)\}"
)
_HYPERGEOMETRIC = re.compile(
    r"(?:_\s*\{\s*([0-3])\s*\}|_\s*([0-3])|([₀-₃])|(?<![\w.])([0-3]))\s*(?:\\[,!;]\s*)?"
    r"(?:F|\\(?:mathrm|text|operatorname)\{F\})\s*(?:_\s*\{\s*([0-3])\s*\}|_?\s*([0-3])|([₀-₃]))"
    r"(?=\s*(?:\\[,!;]\s*)?(?:\\left|\\[bB]igg?l?)?\s*[(\[])"
)
_LABEL = r"(?:[nvνlℓjJm]|\\(?:nu|ell))(?:\s*_\s*(?:r|\{\s*r\s*\})|ᵣ)?"
_GAP = r"(?:\s|\\[,;:! ]|[~&]|\\text\{[\s\\]*\})*+"
#: Several labels may share a range, where the first cannot be the end of the formula before it.
_LABELS = rf"(?:(?:(?<=[,;\n(])|(?<=quad)|(?<=for )){_GAP}(?:{_LABEL}{_GAP},{_GAP})+|(?<![\w\\])){_LABEL}"
_DOTS = r"(?:…|⋯|\.\s?\.(?:\s?\.)*|\\[lc]?dots[cb]?(?![a-zA-Z]))"
_END = r"(?:[,;\n$]|\\\\|\\(?:end|label|q?quad|nonumber|text|\])|where|with|and|\Z)"
#: Such as "n = 0, 1, 2, …" or "(ℓ = 0, 1, …, n − 1)".
_RANGE = re.compile(
    rf"(?:(?:for|\\text\{{\s*for\s*\}}){_GAP})?(?:(?:\\left)?\({_GAP})?"
    rf"(?P<labels>{_LABELS}){_GAP}={_GAP}(?P<first>[01])"
    rf"(?:{_GAP},{_GAP}(?:(?:±|\\pm){_GAP})?[0-9])*{_GAP},?{_GAP}{_DOTS}"
    rf"(?:{_GAP},?(?:(?!{_END})[^=])*(?={_END}))?"
)
#: "0 ≤ n, ℓ < ∞" between commas.
_UNBOUNDED = re.compile(rf"(?<=,){_GAP}0\s*(?:≤|\\leq?)\s*{_LABEL}(?:\s*,\s*{_LABEL})*\s*<\s*(?:∞|\\infty)")


def rewritten(formula: str) -> str:
    """The formula without comments and ranges of n, with primes on the line, and hypergeometric functions marked."""
    if "\\" in formula:
        formula = re.sub(r"%.*", _blank, formula)
    formula = _RANGE.sub(lambda found: ";".ljust(len(found[0])), _UNBOUNDED.sub(_blank, _IDLE.sub(_blank, formula)))
    formula = _ORDER.sub(r"\1_{o\2 }", _PRIMES.sub(_primed, formula))
    return _HYPERGEOMETRIC.sub(_marked, formula)


def stated_starts(formula: str) -> dict[str, int]:
    """The first value of each quantum number that the text gives a range for, by its name as it is typed."""
    return {
        label.strip(): int(found["first"])
        for found in _RANGE.finditer(formula)
        for label in re.findall(_LABEL, found["labels"])
    }


def _blank(found: re.Match[str]) -> str:
    return " " * len(found[0])


def _primed(found: re.Match[str]) -> str:
    primes = "'" * len(re.findall(r"prime|['′]", found["several"] or "'"))
    if not (found["power"] or "").strip():
        return primes.ljust(len(found[0]))
    return f"{primes}^{{{found['power']}".ljust(len(found[0]) - 1) + "}"


def _marked(found: re.Match[str]) -> str:
    """A_1 F_1(x) is a product, so the bracket must hold several arguments."""
    depth = 0
    for piece in re.findall(r"\\.|[^\\]", found.string[found.end() :]):
        depth += (piece in "([{") - (piece in ")]}")
        if piece in ",;" and depth == 1:
            upper, lower = (ord(digit) % 16 for digit in found.groups() if digit)
            return f"{HYPERGEOMETRIC}{upper}{lower}".ljust(len(found[0]))
        if piece in ")]" and not depth:
            break
    return found[0]
