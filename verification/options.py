"""How an option is declared: once, in the annotation of the keyword that it is.

The flag on the command line, the key in a TOML file, the help and the function's docstring all come from that.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import Any, Literal

from numerical.diagnostics import Diagnostic


class Group(Enum):
    """The headings of `--help`, in their order."""

    ARGUMENT = "Arguments"
    LEVELS = "Levels"
    LINES = "Lines"
    UPPER = "The upper state"
    SUMS = "Sums"
    TABLE = "The table"
    JUDGING = "What counts as valid"
    DIPOLE = "The dipole"
    SOLVER = "The solver"
    OUTPUT = "Output"
    POTENTIAL = "The potential"
    CLOSED_FORM = "The closed form"
    SPECIES = "Masses, nuclei and electrons"
    SPACE = "Units and extent"
    EQUATION = "Other equations, and walls (in levels, verify, check, sweep and thermo)"
    CURVE = "A tabulated potential"
    #: For keywords that take Python's objects, and so have no flag and no key.
    PYTHON = "Python only"


@dataclass(frozen=True)
class Option:
    """What there is to know about a keyword, beyond its type and its default."""

    #: A template in which a field such as `{De}` is another keyword.
    help: str
    group: Group
    metavar: str = "VALUE"
    #: What the command line and a TOML file must give. None is anything that the function itself checks.
    kind: type[str | int | float | bool] | None = None
    choices: tuple[str, ...] = ()
    #: The unit of a plain number. Text may name another.
    unit: str = ""
    #: The default in words, where the keyword's own is None.
    default: str = ""
    #: Where they are not the keyword with hyphens. A flag of kind bool gives the opposite of the default.
    flags: tuple[str, ...] = ()
    #: How a repeated flag adds up: into one text with commas, or into a tuple.
    repeats: Literal["joined", "listed"] | None = None
    #: Turns text, and the keyword for its messages, into the keyword's value.
    read: Callable[[str, str], Any] | None = None


@dataclass(frozen=True)
class Keyword:
    """A function's keyword, with its declaration."""

    name: str
    option: Option
    #: `inspect.Parameter.empty` where it is required.
    default: Any

    @property
    def flags(self) -> tuple[str, ...]:
        """Messages use the first."""
        return self.option.flags or (f"--{self.name.replace('_', '-')}",)

    @property
    def required(self) -> bool:
        """Has it no default?"""
        return self.default is inspect.Parameter.empty

    def is_default(self, value: object) -> bool:
        """To pass a keyword's default is the same as to leave it out."""
        return type(value) is type(self.default) and value == self.default

    def described(self) -> str:
        """Its help with the unit and the default, in the words of the present audience."""
        option, default = self.option, self.option.default
        if not (default or self.required or self.default in (None, ()) or option.kind is bool):
            default = str(self.default)
        sentences = [str(Diagnostic(option.help))]
        if option.choices:
            sentences.append(f"One of {', '.join(option.choices)}.")
        if option.unit:
            sentences.append(f"In {option.unit}, or with a unit.")
        if default:
            sentences.append(f"Default: {default}.")
        return " ".join(sentences)


def declared(function: Callable[..., Any]) -> dict[str, Keyword]:
    """The keywords of a function or a dataclass whose annotations hold an `Option`."""
    return {
        name: Keyword(name, option, parameter.default)
        for name, parameter in inspect.signature(inspect.unwrap(function)).parameters.items()
        for option in getattr(parameter.annotation, "__metadata__", ())
    }
