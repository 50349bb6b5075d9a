"""A command, made from the keywords that its Python function declares."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import cached_property, partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

import click

from verification.calls import call
from verification.cli.console import announce_compiling, present, progress_bar, say
from verification.errors import REFUSALS, caution, diagnostic_of
from verification.options import Group, Keyword, Option, declared

if TYPE_CHECKING:
    from verification.render.result import Result

#: The keyword that MOL stands for, together with all the options that define a molecule.
_MOLECULE = "molecule"


class Command(click.Command):
    """The function is imported only when the command's own help or its work is asked for.

    Args:
        function: Its public name in `verification`.
        summary: What it does. The first sentence stands in the list of commands.
        examples: Command lines, without "pekeris".
        writes: What `--out` writes, if the command has that option.
        hint: What to say under a table for people where `--out` was not given.
        only_files: It needs `--out`, and has no `--format`.
        without: Groups of a molecule's options that it does not take.
        defaults: Keywords whose default on the command line is not the function's.
        solves: It may have to compile the solver.
    """

    def __init__(
        self,
        function: str,
        summary: str,
        *,
        examples: Sequence[str],
        writes: str = "",
        hint: str = "",
        only_files: bool = False,
        without: Collection[Group] = (),
        defaults: Mapping[str, Any] | None = None,
        solves: bool = True,
    ) -> None:
        super().__init__(function, help=summary)
        self.examples = examples
        self._writes, self._hint, self._only_files = writes, hint, only_files
        self._without, self._defaults, self._solves = without, defaults or {}, solves

    @cached_property
    def function(self) -> "Callable[..., Result]":
        """What the command calls."""
        found: Callable[..., Result] = getattr(import_module("verification"), str(self.name))
        return found

    @cached_property
    def keywords(self) -> dict[str, Keyword]:
        """All that the command line takes, by the names that Python has for them."""
        every = declared(self.function) | self._defining | self._output()
        return {name: each for name, each in every.items() if each.option.group is not Group.PYTHON}

    @cached_property
    def _defining(self) -> dict[str, Keyword]:
        """The keywords that define a molecule, if the function takes one."""
        if _MOLECULE not in declared(self.function):
            return {}
        from verification.molecules.specification import KEYWORDS

        return {name: each for name, each in KEYWORDS.items() if each.option.group not in self._without}

    def _output(self) -> dict[str, Keyword]:
        out = Option(f"Write {self._writes} here.", Group.OUTPUT, "DIR")
        formats = ("table", "csv", "json", "latex")
        style = Option(
            "csv and json print data alone, and latex a table for a paper.", Group.OUTPUT, "NAME", choices=formats
        )
        found = [Keyword("out", out, None)] if self._writes else []
        if not self._only_files:
            found.append(Keyword("format", style, "table"))
        return {each.name: each for each in found}

    @cached_property
    def _parameters(self) -> list[click.Parameter]:
        required = {name for name, each in self.keywords.items() if each.required}
        if self._only_files:
            required.add("out")
        return [_parameter(each, each.name in required) for each in self.keywords.values()]

    def get_params(self, ctx: click.Context) -> list[click.Parameter]:
        return [*self._parameters, *super().get_params(ctx)]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Examples"):
            for line in self.examples:
                formatter.write(f"  pekeris {line}\n")
        with self._call(()):
            for group in Group:
                rows = [
                    (_usage(each), each.described()) for each in self.keywords.values() if each.option.group is group
                ]
                if group is Group.OUTPUT:
                    rows.append((", ".join(ctx.help_option_names), "Show this and stop."))
                if rows:
                    with formatter.section(group.value):
                        formatter.write_dl(rows, col_max=28)

    def invoke(self, ctx: click.Context) -> int:
        typed = {name: value for name, value in ctx.params.items() if value not in (None, ())}
        with self._call(name for name, value in typed.items() if value != (self.keywords[name].default,)):
            return self._run({name: _value(self.keywords[name], value) for name, value in typed.items()})

    @contextmanager
    def _call(self, given: Iterable[str]) -> Iterator[None]:
        """Within this block messages name this command's flags, and a refusal becomes a `Refused`."""
        flags = {name: each.flags[0] for name, each in self.keywords.items()}
        with call(given, spell=partial(_as_flag, flags), offered=flags):
            try:
                yield
            except REFUSALS as refusal:
                raise Refused(str(diagnostic_of(refusal))) from None

    def _run(self, given: dict[str, Any]) -> int:
        from verification.render.files import check_folder

        out, style = given.pop("out", None), given.pop("format", "table")
        if out is not None:
            check_folder(out)
        with ExitStack() as stack:
            if self._solves:
                announce_compiling()
            if "progress" in declared(self.function):
                given["progress"] = stack.enter_context(progress_bar(str(self.name)))
            result = self.function(**{**self._defaults, **given})
        status = present(result, style, out)
        if self._hint and out is None and style == "table":
            say(f"note: {self._hint}")
        return status


class Refused(Exception):
    """Bad input, in the words of the command line."""


def _as_flag(flags: Mapping[str, str], keyword: str, value: str) -> str:
    """A keyword that only Python has keeps its name."""
    return f"{flags.get(keyword, keyword)} {value}".rstrip()


def _usage(keyword: Keyword) -> str:
    option = keyword.option
    if option.group is Group.ARGUMENT:
        return option.metavar
    return ", ".join(keyword.flags) + ("" if option.kind is bool else f" {option.metavar}")


def _parameter(keyword: Keyword, required: bool) -> click.Parameter:
    """Every option collects all its occurrences, so that none is lost unseen."""
    option = keyword.option
    parameter: click.Parameter
    if option.group is Group.ARGUMENT:
        metavar = option.metavar if required else f"[{option.metavar}]"
        parameter = click.Argument([keyword.name], required=required, metavar=metavar)
    elif option.kind is bool:
        parameter = click.Option([*keyword.flags], is_flag=True, default=None)
    else:
        kind = click.Choice(option.choices) if option.choices else option.kind
        parameter = click.Option([*keyword.flags], type=kind, multiple=True, required=required)
    parameter.name = keyword.name  # click would put it in lower case
    return parameter


def _value(keyword: Keyword, typed: Any) -> Any:
    """What the function gets for all the occurrences of one option."""
    option = keyword.option
    if option.kind is bool:
        return not keyword.default
    if option.group is Group.ARGUMENT or option.repeats == "listed":
        return typed
    if option.repeats == "joined":
        value = ",".join(typed)
    else:
        value = typed[-1]
        if len(set(typed)) > 1:
            caution(f"{keyword.flags[0]} takes one value and was given {len(typed)}; the last, {value}, is used")
    return value
