"""Refusals, warnings and notes as data, and the one place where they are put into words.

The code that finds a fault does not know who will read of it. So a `Diagnostic` names keywords and carries numbers
with their dimensions, and the caller says with `audience` how keywords are spelled and which units are in use.
"""

import copy
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from string import Formatter
from typing import Any, Literal

from numerical.constants import EV_PER_CM1

#: "error" is an energy that is small, and so has a finer unit.
Dimension = Literal["energy", "error", "length"]
#: For each dimension, the label of its unit and that unit's size in eV or Å.
Units = Mapping[Dimension, tuple[str, float]]
MOLECULAR_UNITS: Units = {"energy": ("eV", 1.0), "error": ("cm⁻¹", EV_PER_CM1), "length": ("Å", 1.0)}


@dataclass(frozen=True)
class Quantity:
    """A number in eV or Å."""

    value: float
    dimension: Dimension


def _as_argument(keyword: str, value: str) -> str:
    return f"{keyword}={value}" if value else keyword


@dataclass(frozen=True)
class Audience:
    """Who reads the diagnostics. The default is a caller of the solver."""

    units: Units = field(default_factory=lambda: MOLECULAR_UNITS)
    #: Spells a keyword, and the value to give it if that is not empty.
    spell: Callable[[str, str], str] = _as_argument
    #: The keywords that they know under another name.
    renamed: Mapping[str, str] = field(default_factory=dict)
    #: The keywords that they can give; None for all. A remedy that needs another is left out, unless it is the last.
    offered: Collection[str] | None = None
    #: The kinds of warning that are not for them.
    muted: tuple[type[Warning], ...] = ()
    #: If there is one, it gets the text of each warning and note too.
    transcript: list[str] | None = None
    #: If there is one, warnings go into it and are not given, and there are no notes.
    held: list[Warning] | None = None


_AUDIENCE: ContextVar[Audience] = ContextVar("audience", default=Audience())  # noqa: B039


def current_audience() -> Audience:
    """That of the innermost `audience` block of this thread."""
    return _AUDIENCE.get()


@contextmanager
def audience(**changes: Any) -> Iterator[None]:
    """Within this block, these fields of the `Audience` are changed."""
    token = _AUDIENCE.set(replace(_AUDIENCE.get(), **changes))
    try:
        yield
    finally:
        _AUDIENCE.reset(token)


def spelled(*keywords: str) -> str:
    """Keywords as the audience knows them, for a message that cannot name them in its template."""
    listener = _AUDIENCE.get()
    return ", ".join(listener.spell(listener.renamed.get(each, each), "") for each in keywords)


def muted(*kinds: type[Warning]) -> AbstractContextManager[None]:
    """For work whose warnings of these kinds would not be about the user's own problem."""
    return audience(muted=(*_AUDIENCE.get().muted, *kinds))


class Diagnostic:
    """A cause, and the remedies to choose from. `str` words it for the audience that it was made for.

    Each is a literal template for `str.format`. A field is one of `values`, or else a keyword: `{max_energy}`, or with
    the value to give it `{method:numerov}`. A `Quantity` is printed with its unit. Whatever a user typed goes into
    `values`, and never into a template.
    """

    def __init__(self, cause: str, /, *remedies: str, **values: object) -> None:
        self.cause, self.remedies, self.values = cause, remedies, values
        self._audience = replace(_AUDIENCE.get(), transcript=None, held=None)

    def __str__(self) -> str:
        usable = [each for each in self.remedies if self._can_follow(each)] or self.remedies
        remedy = ", or ".join(map(self._filled, usable))
        return f"{self._filled(self.cause)}; {remedy}" if remedy else self._filled(self.cause)

    def __repr__(self) -> str:
        return repr(str(self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Diagnostic) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash((self.cause, self.remedies))

    def without_remedies(self) -> "Diagnostic":
        """The cause alone, for a caller who knows better remedies."""
        bare = copy.copy(self)
        bare.remedies = ()
        return bare

    def _content(self) -> tuple[object, ...]:
        return self.cause, self.remedies, self.values

    def _can_follow(self, remedy: str) -> bool:
        offered, renamed = self._audience.offered, self._audience.renamed
        keywords = (name for _, name, _, _ in Formatter().parse(remedy) if name and name not in self.values)
        return offered is None or all(renamed.get(each, each) in offered for each in keywords)

    def _filled(self, template: str) -> str:
        pieces = []
        for text, name, spec, _ in Formatter().parse(template):
            pieces += [text] if name is None else [text, self._field(name, self._filled(spec or ""))]
        return "".join(pieces)

    def _field(self, name: str, spec: str) -> str:
        if name not in self.values:
            return self._audience.spell(self._audience.renamed.get(name, name), spec)
        value = self.values[name]
        if not isinstance(value, Quantity):
            return format(value, spec)
        label, size = self._audience.units[value.dimension]
        return f"{float(value.value) / size:{spec}} {label}".rstrip()


def diagnostic(message: str | Diagnostic, /, *remedies: str, **values: object) -> Diagnostic:
    """From the arguments of a `Diagnostic`; or from one that is made; or from a lone string, which is finished text."""
    if isinstance(message, Diagnostic):
        return message
    return Diagnostic(message, *remedies, **values) if remedies or values else Diagnostic("{text}", text=message)


class Diagnosed(Exception):
    """An error or a warning that is made from the arguments of `diagnostic`."""

    def __init__(self, message: str | Diagnostic, /, *remedies: str, **values: object) -> None:
        self.diagnostic = diagnostic(message, *remedies, **values)
        super().__init__(str(self.diagnostic))


def issue(warning: Warning, stacklevel: int = 1) -> str:
    """Give a warning, unless it is muted or held, and return its text. `stacklevel` counts from the caller."""
    listener = _AUDIENCE.get()
    if isinstance(warning, listener.muted):
        return str(warning)
    if listener.held is not None:
        listener.held.append(warning)
        return str(warning)
    if listener.transcript is not None:
        listener.transcript.append(str(warning))
    warnings.warn(warning, stacklevel=stacklevel + 1)
    return str(warning)
