"""The edge of the package: one call by a user, from Python or from the command line.

A call knows which keywords the user could give and which they did. So messages name only keywords that exist, as that
user spells them, and a keyword that changes nothing draws a warning wherever that becomes known.
"""

import functools
import inspect
import textwrap
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, ParamSpec, TypeVar

from numerical.diagnostics import audience, spelled
from verification.errors import InputError, caution
from verification.options import declared

P = ParamSpec("P")
R = TypeVar("R")

#: The keywords that the user gave and that have drawn no warning yet; None outside a call.
_GIVEN: ContextVar[set[str] | None] = ContextVar("given", default=None)


@contextmanager
def call(given: Iterable[str], **listener: Any) -> Iterator[None]:
    """A user's call with the keywords `given`. `listener` holds fields of the `Audience`."""
    token = _GIVEN.set(set(given))
    try:
        with audience(**listener):
            yield
    finally:
        _GIVEN.reset(token)


def unused(*keywords: str, because: str) -> list[str]:
    """Warn that those of the keywords that the user gave change nothing, and return them."""
    given = _GIVEN.get() or set()
    idle = [each for each in keywords if each in given]
    if idle:
        given.difference_update(idle)
        verb, them = ("change", "them") if idle[1:] else ("changes", "it")
        caution(f"{because}, so {spelled(*idle)} {verb} nothing; leave {them} out")
    return idle


def public(
    offered: Collection[str] = (), renamed: Mapping[str, str] | None = None
) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Make a function one that users call, and describe its declared keywords in its docstring.

    Args:
        offered: Keywords beyond its own that a remedy may name.
        renamed: Its own names for keywords that messages know by others.
    """

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        signature = inspect.signature(function)
        choices = {name: each.option.choices for name, each in declared(function).items() if each.option.choices}
        listener = {"spell": _in_python, "offered": {*offered, *signature.parameters}, "renamed": renamed or {}}

        @functools.wraps(function)
        def called(*arguments: P.args, **keywords: P.kwargs) -> R:
            if _GIVEN.get() is not None:  # the command line, or another of these functions, is the edge
                return function(*arguments, **keywords)
            values = signature.bind(*arguments, **keywords).arguments | keywords
            given = [name for name, value in values.items() if _is_set(value, signature, name)]
            for name in choices.keys() & given:
                if values[name] not in choices[name]:
                    raise InputError(f"{name} is {values[name]!r}; give one of {', '.join(choices[name])}")
            with call(given, **listener):
                return function(*arguments, **keywords)

        with audience(**listener):
            called.__doc__ = _with_arguments(function)
        return called

    return decorate


def _in_python(keyword: str, value: str) -> str:
    is_word = value[:1].isalpha()
    return f'{keyword}="{value}"' if is_word else f"{keyword}={value}"


def _is_set(value: object, signature: inspect.Signature, name: str) -> bool:
    """To pass a keyword's default is the same as to leave it out."""
    default = signature.parameters[name].default if name in signature.parameters else None
    return not (type(value) is type(default) and value == default)


def _with_arguments(function: Callable[..., Any]) -> str:
    lines = [f"{name}: {keyword.described()}" for name, keyword in declared(function).items()]
    wrapped = (textwrap.fill(line, 116, initial_indent=" " * 4, subsequent_indent=" " * 8) for line in lines)
    return "\n".join([inspect.getdoc(function) or "", "", "Args:", *wrapped]) if lines else function.__doc__ or ""
