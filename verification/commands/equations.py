"""What the five commands that take a `WaveEquation` have in common."""

from collections.abc import Collection, Iterable, Iterator

from numerical.diagnostics import spelled
from numerical.types import Selection
from verification.calls import refuse_all_but, unused
from verification.errors import InputError
from verification.molecules.specification import STAND_INS
from verification.molecules.wave_equation import WaveEquation
from verification.spectra.spectrum import LevelRequest

#: The keywords that each of them has a use for, if it has them at all.
_COMMON = ("molecule", "n", "ell", "T", "tolerance_cm1", "progress")


def refuse_others(keywords: Iterable[str], taken: Collection[str]) -> None:
    """Refuse those of a command's own `keywords` that the user gave, and that need an ordinary problem."""
    because = "that needs Schrödinger's equation with a plain V, and neither Q, a window, walls nor a signed m"
    refuse_all_but({*_COMMON, *taken}, keywords, because)


def request_of(n: Selection, ell: Selection, tolerance_cm1: float) -> LevelRequest:
    """The chosen levels, in a form that can be gone through at each ℓ."""
    n, ell = ([*each] if isinstance(each, Iterator) else each for each in (n, ell))
    return LevelRequest(n=n, ell=ell, tolerance_cm1=tolerance_cm1)


def takes_paper(equation: WaveEquation, keyword: str, name: str | None, solver: str) -> bool:
    """True if the levels are to be the paper's: by default, where one is typed. `name` is the value of `keyword`."""
    if name is None:
        return equation.has_paper
    if name != solver:
        raise InputError(f"such an equation has only {solver} and a typed energy; leave out {spelled(keyword)}")
    unused("E", *STAND_INS, because="the levels are the solver's")
    return False
