"""The symmetry of an electronic state, and the labels that tables give it."""

import re
import unicodedata
from dataclasses import dataclass, replace
from fractions import Fraction

from verification.readers.text import plain

#: The spellings of each Λ. Text that has lost its Greek font has the capitals S, P, D and F.
_LAMBDA = (
    "(?i:σ|sig(?:ma)?)|S(?![a-fh-tv-z])",
    "(?i:π|pi)|P(?![a-fhj-qstv-z])",
    "(?i:δ|del(?:ta)?)|D(?![a-fhj-qstv-z])",
    "(?i:φ|phi)|F(?![a-fhj-qstv-z])",
    "(?i:γ|gam(?:ma)?)",
)
_LOOK_ALIKES = str.maketrans("∑∏∆△⁄ƩПФГ", "ΣΠΔΔ/ΣΠΦΓ", "^_{}$\\")
#: A footnote's mark that is raised or in square brackets. A raised g, u, r or i belongs to the term.
_FOOTNOTE = re.compile(r"(?<=\S)(?: ?(?:\^\{?[0-9a-f]{1,2}\}?|[⁰¹²³⁴-⁹ᵃᵇᶜᵈᵉᶠ]{1,2}|\[[0-9a-f, -]+\]|[*†‡]))+$")
#: One value of Ω, of which zero may be typed as a letter. The digit of an orbital such as 3sσ is none.
_OMEGA = r"(?:[0-9](?:/2|\.5)?(?![0-9./]|[spdfσπδ]|-[a-z]{2})|[oO](?![a-fh-tv-z]))"
#: What follows the term is g or u, a sign, r or i, and values of Ω, in any order. Any other word ends it.
_TERM = re.compile(
    rf"(?P<name>.*?)(?P<multiplicity>[1-9]) ?(?:{'|'.join(f'({each})' for each in _LAMBDA)})"
    rf"(?P<after>(?:(?i:[guri])|[ ,;]*(?:(?i:[guri](?![a-z]{{2}})|(?=inv)i|(?=reg)r)|[-+±]|{_OMEGA}))*)"
)
#: In Hund's case (c) Ω stands alone, as in "X 0+", "B 0u+" or "A 3/2", perhaps before a term in brackets.
_OMEGA_ALONE = re.compile(
    rf"(?:(?P<name>[^\W\d]\S*?) |(?P<letter>[^\W\d]'*)(?=0|./2))?(?P<after>(?:{_OMEGA}(?<![oO])|[oO](?=.))[gu+-]*)"
    r"(?: [0-9]{1,3}| [a-f])?"
)
_OMEGA_FIRST = re.compile(rf"(?P<name>[^\W\d]\S*) (?P<omega>{_OMEGA}[gu +-]*)(?P<term>\(.*\))")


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

    @property
    def projections(self) -> list[float]:
        """The Ω of each component, in the order of a regular multiplet. ⁴Π has ½ twice."""
        return [abs(self.orbital + each) for each in self.spin_projections if self.orbital or each >= 0]

    def could_be(self, other: "TermSymbol") -> bool:
        """True if it differs from the other only by a parity or a sign that it leaves out."""
        return other == replace(
            self, parity=self.parity or other.parity, reflection=self.reflection or other.reflection
        )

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
    words = plain(unicodedata.normalize("NFKC", _FOOTNOTE.sub("", text.strip()))).translate(_LOOK_ALIKES)
    words = " ".join(re.sub(r"(Ω|[Oo]mega) ?=", " ", words).split())
    words = re.sub(r"(?<=/2) (?=[0-9]/2)| ?(?:&|and) ?(?=[0-9])", ",", words)
    if first := _OMEGA_FIRST.fullmatch(words):
        words = first.expand(r"\g<name> \g<term> \g<omega>")
    words = " ".join(re.sub(r"[()]", "", words).split())
    if found := _TERM.match(words):
        orbital = next(k for k in range(len(_LAMBDA)) if found[3 + k])
        return _with_term(found["name"].replace(" ", ""), int(found["multiplicity"]), orbital, found["after"].lower())
    if found := _OMEGA_ALONE.fullmatch(re.sub(r" (?=[gu+-])", "", words)):
        after = found["after"].lower()
        projection = _projections(after)[0]
        multiplicity, orbital = (1, min(int(projection), 1)) if projection.is_integer() else (2, 0)
        term = TermSymbol(multiplicity, orbital, _first_of("gu", after), _first_of("+-", after))
        return StateLabel(found["name"] or found["letter"] or "", term, projection, None, False, _sign(after))
    return StateLabel(words)


def _with_term(name: str, multiplicity: int, orbital: int, after: str) -> StateLabel:
    """A number that the term cannot have as Ω is a footnote. A list of every Ω, as in ²Π1/2,3/2, is the whole term."""
    reflection = _first_of("+-", re.sub(r"[0o] ?[gu]? ?[+-]", "", after))
    if not reflection and (sign := _sign(after)):  # Ω = 0 has the term's sign where S is even, so ³Σ⁻ has 0⁺
        reflection = sign if multiplicity % 4 == 1 else "+-".replace(sign, "")
    term = TermSymbol(multiplicity, orbital, _first_of("gu", after), "" if orbital else reflection)
    is_inverted = "i" in after if "i" in after or "r" in after else None
    is_list = re.search(r"[0-9][ gu+-]*[,;-] ?[0-9]", after) is not None
    projections = [each for each in _projections(after)[: None if is_list else 1] if each in term.projections]
    if not projections or {*projections} == {*term.projections}:
        return StateLabel(name, term, None, is_inverted)
    if len({*projections}) > 1:  # some components and not others make no state
        return StateLabel(f"{name} {term}{after}".strip())
    return StateLabel(name, term, projections[0], is_inverted, sign="" if is_list else _sign(after))


def _first_of(signs: str, after: str) -> str:
    return next((each for each in after if each in signs), "")


def _projections(after: str) -> list[float]:
    return [float(Fraction(each)) for each in re.findall(r"[0-9](?:/2|\.5)?", after.replace("o", "0"))]


def _sign(after: str) -> str:
    found = re.search(r"[0o] ?[gu]? ?([+-])", after)
    return found[1] if found else ""


def parse_state(text: str) -> TermSymbol | None:
    """The term in a label such as `3Sigma_g-`, `X ^2 Pi_r` or `¹Σ⁺`; None if it holds none."""
    label = parse_label(text)
    return label.term if label.has_term else None
