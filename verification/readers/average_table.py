"""The heading of a column of averages over a level's wavefunction, such as ⟨r⁻²⟩, ⟨p²⟩ or ΔrΔp."""

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from verification.readers.text import plain

_POWER = r"\^?\(?(-?[0-9](?:/[1-9])?)\)?"
_FACTOR = re.compile(
    rf"(?P<root>√|sqrt)?\(?(?:[<⟨〈](?P<mean>[^<>⟨⟩〈〉]+)[>⟩〉]|(?:Δ|Delta|σ)(?P<spread>[rp])|(?P<rms>rrms))\)?"
    rf"(?:n,?[lℓ]|[nv])?(?:{_POWER})?[·×*.]?"
)


class Factor(NamedTuple):
    """A power of one average."""

    #: "r" for ⟨r^k⟩; "p" for ⟨p²⟩; "T" or "V" for a part of the energy; or "Δr" for ⟨r²⟩ − ⟨r⟩².
    kind: str
    k: float = 0
    power: float = 1


def average_in(heading: str) -> tuple[Factor, ...]:
    """The factors of the product that a heading names; none if it names no average that is known here."""
    text = re.sub(r"[\s_{}$]", "", plain(unicodedata.normalize("NFKC", heading)).replace("⁄", "/").replace("∆", "Δ"))
    found, start = [], _FACTOR.search(text)
    if start is None or re.search(r"[-+/0-9]", text[: start.start()]):
        return ()
    end = start.start()
    while each := _FACTOR.match(text, end):
        power, end = float(Fraction(each[5] or 1)) / (2 if each["root"] else 1), each.end()
        if each["mean"] is None:
            found.append(Factor({"r": "Δr", "p": "p", None: "r"}[each["spread"]], 2, power / 2))
        elif (mean := _mean(each["mean"])) is None:
            return ()
        else:
            found.append(Factor(*mean, power))
    return () if re.match(r"[-+]|/[<⟨]", text[end:]) or "%" in text else tuple(found)


def _mean(text: str) -> tuple[str, float] | None:
    if found := re.fullmatch(rf"(1/)?[rR](?:{_POWER})?", text):
        return "r", float(Fraction(found[2] or 1)) * (-1 if found[1] else 1)
    kinds = {r"[pP]\^?2": "p", "T|K|Ek(in)?": "T", r"V(\(r\))?": "V"}
    return next(((kind, 2) for pattern, kind in kinds.items() if re.fullmatch(pattern, text)), None)
