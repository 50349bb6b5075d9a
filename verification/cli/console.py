"""Data and results go to standard output; progress, notes and warnings to standard error."""

import io
import logging
import shutil
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import click

from numerical.errors import AccuracyWarning
from verification.errors import LOGGER, InputWarning
from verification.render.code_pages import SPELLED_OUT
from verification.types import Progress

if TYPE_CHECKING:
    from verification.render.result import Result


def say(message: str) -> None:
    """One line on standard error."""
    click.echo("".join(letter if letter.isprintable() else " " for letter in message), err=True)


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(f"{getattr(record, 'label', 'note')}: {record.getMessage()}")


@contextmanager
def messages() -> Iterator[None]:
    """Within this block, warnings and notes are single lines, and what a console cannot show is spelled out."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELLED_OUT)
    handler, level = _Notes(), LOGGER.level
    LOGGER.addHandler(handler)
    LOGGER.setLevel(logging.INFO)
    try:
        with warnings.catch_warnings():
            for category in (InputWarning, AccuracyWarning):
                warnings.simplefilter("default", category)
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            yield
    finally:
        LOGGER.removeHandler(handler)
        LOGGER.setLevel(level)


def announce_compiling() -> None:
    """For the rest of this command, say so if the solver has to be compiled, and use a second core for that."""
    from numerical import toolkit

    context = click.get_current_context()

    def announce() -> None:
        later = (
            "Later runs load it from a cache."
            if can_cache()
            else "No cache can be written, so every run does this; set NUMBA_CACHE_DIR to a writable folder."
        )
        say(f"Compiling the solver for this machine, which takes some seconds. {later}")
        if can_cache():
            context.with_resource(toolkit.compiling_ahead())

    can_cache = context.with_resource(toolkit.on_compile(announce))


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A bar that appears once the work has taken a second."""
    from tqdm import tqdm

    class Bar(tqdm):  # type: ignore[type-arg]
        monitor_interval = 0  # its watching thread would forbid forking, for the rest of the process

    layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
    with Bar(total=1000, desc=label, delay=1, miniters=1, mininterval=0.5, leave=False, bar_format=layout) as bar:

        def advance(done: float) -> None:
            bar.update(max(min(round(1000 * done), 1000) - bar.n, 0))
            if done >= 1:
                bar.clear()  # so that a warning which follows has the line to itself

        yield advance


def present(result: "Result", style: str, out: str | None = None) -> int:
    """Print a result for people, or its data alone, and write its files. Returns the exit status."""
    from verification.render.data import as_csv, as_json

    if style != "table" and isinstance(sys.stdout, io.TextIOWrapper):  # data is UTF-8, whatever the console's code page
        sys.stdout.reconfigure(encoding="utf-8", errors=SPELLED_OUT)
    if style != "table":
        for remark in result._remarks():
            say(f"note: {remark}")
    if style == "csv":
        click.echo(as_csv(result._table()), nl=False)
    elif style == "latex":
        click.echo(result.latex(), nl=False)
    elif style == "json":
        click.echo(as_json(result._data()), nl=False)
    else:
        from verification.render.text import as_text

        click.echo(as_text(result._document(), min(max(shutil.get_terminal_size((100, 24)).columns, 60), 110)))
    if out is not None:
        _save(result, out, style)
    return 0 if result.passed else 1


def _save(result: "Result", folder: str, style: str) -> None:
    """Write a result's files, and say where. Whoever asks for LaTeX gets every table in it."""
    from verification.render.files import write_files

    files = result._files(click.get_current_context().obj)
    if style == "latex":
        files = {**files, **{f"latex/{name}.tex": result.latex(name) for name in result.tables}}
    write_files(folder, files)
    say(f"Wrote {', '.join(dict.fromkeys(name.split('/')[0] for name in files))} in {folder}")
