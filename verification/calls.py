"""The edge of the package: one call by a user, from Python or from the command line.

A call knows which keywords the user could give and which they did. So messages name only keywords that exist, as that
user spells them, and a keyword that changes nothing draws a warning wherever that becomes known.
"""

import difflib
import functools
import inspect
import textwrap
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from typing import Any, ParamSpec, TypeVar

from numerical.diagnostics import audience, spelled
from verification.errors import InputError, caution
from verification.options import Keyword, declared

P = ParamSpec("P")
R = TypeVar("R")

#: Of a line of help, which indents it by four more.
_WIDTH = 116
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


def refuse_all_but(taken: Collection[str], among: Iterable[str], because: str) -> None:
    """Refuse any of the keywords `among` that the user gave, other than those that are `taken`."""
    if idle := [each for each in among if each in (_GIVEN.get() or ()) and each not in taken]:
        raise InputError(f"{because}; leave out {spelled(*idle)}")


def public(
    further: Mapping[str, Keyword] | None = None, renamed: Mapping[str, str] | None = None
) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Make a function one that users call, which takes each value as the command line does too, and has help.

    Args:
        further: Keywords beyond its own that a remedy may name. With `**definition` it takes them too.
        renamed: Its own names for keywords that messages know by others.
    """

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        signature, own = inspect.signature(function), declared(function)
        passes_on = any(each.kind is each.VAR_KEYWORD for each in signature.parameters.values())
        known = {**(further or {}), **own} if passes_on else own
        listener = {"spell": _in_python, "offered": {*(further or ()), *own}, "renamed": renamed or {}}

        @functools.wraps(function)
        def called(*arguments: P.args, **keywords: P.kwargs) -> R:
            if strange := [name for name in keywords if name not in known]:
                raise _unknown(function.__name__, strange[0], known)
            by_position = signature.bind(*arguments, **keywords).args
            values = dict(zip(signature.parameters, by_position, strict=False)) | keywords
            given = [name for name, value in values.items() if not known[name].is_default(value)]
            # Within a call, the command line or another of these functions is the edge.
            with call(given, **listener) if _GIVEN.get() is None else nullcontext():
                work: Callable[..., R] = function
                return work(**values | {name: _taken(known[name], values[name]) for name in given})

        with audience(**listener):
            called.__doc__ = _with_arguments(function, [name for name in known if name not in own])
        vars(called)["__signature__"] = _Signature(
            [each.replace(annotation=each.empty) for each in signature.parameters.values()]
        )
        return called

    return decorate


class _Signature(inspect.Signature):
    """What `help` shows, in several lines. The declarations, which are its annotations, are in the docstring."""

    def __str__(self) -> str:
        return textwrap.fill(super().__str__(), _WIDTH - 20, subsequent_indent=" " * 8, break_on_hyphens=False)


def _unknown(function: str, name: str, known: Mapping[str, Keyword]) -> TypeError:
    """Some keywords differ from their flags, as `ell` does from `--l`."""
    spellings = {flag.lstrip("-").replace("-", "_"): key for key, each in known.items() for flag in (key, *each.flags)}
    close = difflib.get_close_matches(name, spellings, 1)
    remedy = f"did you mean {spellings[close[0]]}?" if close else f"help({function}) lists those that it has"
    return TypeError(f"{function}() has no keyword {name!r}; {remedy}")


def _taken(keyword: Keyword, value: Any) -> Any:
    """A value as the function takes it: from the command line's text, or checked against the choices."""
    option = keyword.option
    if option.choices and value not in option.choices:
        raise InputError(f"{keyword.name} is {value!r}; give one of {', '.join(option.choices)}")
    if not isinstance(value, str):
        return value
    if option.kind in (int, float):
        try:
            return option.kind(value)
        except ValueError:
            kind = "a whole number" if option.kind is int else "a number"
            raise InputError(f"{keyword.name} is {value!r}; give {kind}") from None
    return value if option.read is None else option.read(value, keyword.name)


def _in_python(keyword: str, value: str) -> str:
    is_word = value[:1].isalpha()
    return f'{keyword}="{value}"' if is_word else f"{keyword}={value}"


def _with_arguments(function: Callable[..., Any], further: Collection[str]) -> str:
    lines = [f"{name}: {keyword.described()}" for name, keyword in declared(function).items()]
    if further:
        lines.append(f"definition: Any keyword of `molecule`, whose help describes them: {', '.join(further)}.")
    wrapped = (textwrap.fill(line, _WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 8) for line in lines)
    return "\n".join([inspect.getdoc(function) or "", "", "Args:", *wrapped]) if lines else function.__doc__ or ""
