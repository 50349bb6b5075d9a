"""The symmetry of an electronic state, and the labels that tables give it."""

import re
import unicodedata
from dataclasses import dataclass, replace
from fractions import Fraction

from verification.readers.text import plain

_LAMBDA = {"sigma": 0, "σ": 0, "pi": 1, "π": 1, "delta": 2, "δ": 2, "phi": 3, "φ": 3, "gamma": 4, "γ": 4}
#: What follows the term may be g or u, a sign, r or i, and Ω, in any order. An orbital such as 3sσ ends it.
_AFTER = r"(?P<after>(?:[guri+-]|[0-9](?:/2)?(?![0-9spdf]))*)"
_TERM = re.compile(rf"(?P<name>.*?)(?P<multiplicity>[1-9])(?P<orbital>{'|'.join(_LAMBDA)}){_AFTER}", re.IGNORECASE)
#: In Hund's case (c) Ω stands alone, as in "X 0+", "B 0u+" or "A 3/2".
_OMEGA_ALONE = re.compile(r"(?:(?P<name>[^\W\d]\S*?) |(?P<letter>[^\W\d]'*)(?=0))?(?P<after>[0-9](?:/2)?[gu+-]*)")


@dataclass(frozen=True)
class TermSymbol:
    """A term symbol such as ³Σg⁻."""

    multiplicity: int = 1
    orbital: int = 0
    #: "g", "u", or empty where it is not given.
    parity: str = ""
    #: "+", "-", or empty where it is not given.
    reflection: str = "+"

    @property
    def degeneracy(self) -> int:
        """Electronic states for each (n, ℓ), with their splitting ignored."""
        return self.multiplicity * (2 if self.orbital else 1)

    @property
    def antisymmetric(self) -> bool:
        """True if exchanging the nuclei flips the electronic wavefunction's sign, as in Σg⁻ and Σu⁺."""
        return (self.parity == "u") != (self.reflection == "-")

    @property
    def spin_projections(self) -> list[float]:
        """Σ, from −S to S."""
        return [k - (self.multiplicity - 1) / 2 for k in range(self.multiplicity)]

    def __str__(self) -> str:
        sign = "" if self.orbital else {"+": "⁺", "-": "⁻", "": ""}[self.reflection]
        return f"{'¹²³⁴⁵⁶⁷⁸⁹'[self.multiplicity - 1]}{'ΣΠΔΦΓ'[self.orbital]}{self.parity}{sign}"


@dataclass(frozen=True)
class StateLabel:
    """What a table calls a state, such as X ²Πi or B ³Πu(0⁺)."""

    name: str = ""
    #: None where the label gives no symmetry.
    term: TermSymbol | None = None
    #: Ω, where the label is of one component of the term.
    projection: float | None = None
    #: True if the energy falls as Ω rises; None where the label has neither r nor i.
    is_inverted: bool | None = None
    #: False where it gives Ω alone. `term` is then one that has the same degeneracy and symmetry.
    has_term: bool = True
    #: The "+" or "-" of Ω = 0, which need not be that of a Σ term.
    sign: str = ""

    @property
    def is_doubled(self) -> bool:
        """True if each level has a partner of the other parity."""
        term = self.term or TermSymbol()
        if self.projection is None:
            return term.orbital > 0
        return self.projection > 0 or (term.orbital > 0 and not self.sign)  # ³Π0 is both 0⁺ and 0⁻

    @property
    def antisymmetric(self) -> bool:
        """True if exchanging the nuclei flips the electronic wavefunction's sign."""
        term = self.term or TermSymbol()
        return replace(term, reflection=self.sign or term.reflection).antisymmetric

    @property
    def degeneracy(self) -> int:
        """Electronic states for each (n, ℓ), with their splitting ignored."""
        return (self.term or TermSymbol()).degeneracy if self.projection is None else 1 + self.is_doubled

    def __str__(self) -> str:
        term = self.term
        if term is None or self.projection is None:
            return f"{self.name} {term or ''}".strip()
        omega = f"{Fraction(self.projection)}{self.sign}"
        return f"{self.name} {f'{term}({omega})' if self.has_term else omega + term.parity}".strip()


def parse_label(text: str) -> StateLabel:
    """Parse a label such as `X 2Pi`, `a ^1 Delta_g`, `B 3Π0+u` or `A 1`. Text with no symmetry is all name."""
    words = " ".join(re.sub(r"[\^_(){}]", "", plain(unicodedata.normalize("NFKC", text)).replace("⁄", "/")).split())
    if found := _TERM.match(words.replace(" ", "")):
        term = _term(int(found["multiplicity"]), _LAMBDA[found["orbital"].lower()], after := found["after"].lower())
        projection = _projection(after)
        allowed = [abs(term.orbital + each) for each in term.spin_projections if term.multiplicity > 1]
        is_inverted = "i" in after if "i" in after or "r" in after else None
        if projection not in allowed:
            return StateLabel(found["name"], term, None, is_inverted)
        return StateLabel(found["name"], term, projection, is_inverted, sign=_sign(after))
    if found := _OMEGA_ALONE.fullmatch(re.sub(r" (?=[gu+-])", "", words)):
        projection = _projection(found["after"]) or 0.0
        multiplicity, orbital = (1, min(int(projection), 1)) if projection.is_integer() else (2, 0)
        name = found["name"] or found["letter"] or ""
        return StateLabel(
            name, _term(multiplicity, orbital, found["after"]), projection, None, False, _sign(found["after"])
        )
    return StateLabel(words)


def _term(multiplicity: int, orbital: int, after: str) -> TermSymbol:
    parity, reflection = (next((each for each in after if each in signs), "") for signs in ("gu", "+-"))
    return TermSymbol(multiplicity, orbital, parity, reflection)


def _projection(after: str) -> float | None:
    found = re.search(r"[0-9](/2)?", after)
    return float(Fraction(found[0])) if found else None


def _sign(after: str) -> str:
    found = re.search(r"0[gu]?([+-])", after)
    return found[1] if found else ""


def parse_state(text: str) -> TermSymbol | None:
    """The term in a label such as `3Sigma_g-`, `X ^2 Pi_r` or `¹Σ⁺`; None if it holds none."""
    label = parse_label(text)
    return label.term if label.has_term else None
