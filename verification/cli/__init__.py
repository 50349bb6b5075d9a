"""The command line. It parses, calls and presents, and a command imports what it needs only when it runs."""

import os
import sys
from collections.abc import Sequence

import click

from verification.cli.command import Refused
from verification.cli.console import messages, say
from verification.cli.registry import COMMANDS
from verification.readers.inputs import one_run
from verification.render.phrases import typed_line

#: The exit status after Ctrl-C.
INTERRUPTED = 130


@click.group(commands=COMMANDS, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="pekeris", prog_name="pekeris")
def pekeris() -> None:
    """Measure what the Pekeris approximation costs, for a diatomic molecule's levels and thermodynamics.

    Start with `pekeris verify H2`. Exit status: 0 done, 1 a check failed, 2 bad input.
    """


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    with messages(), one_run():
        try:
            return int(pekeris.main(words, "pekeris", standalone_mode=False, obj=typed_line(["pekeris", *words])) or 0)
        except click.exceptions.NoArgsIsHelpError as error:
            error.show()
        except click.ClickException as error:
            say(f"error: {' '.join(error.format_message().split())} See --help.")
        except Refused as error:
            say(f"error: {error}")
        except OverflowError:
            say("error: a number is too large to compute with; check the sizes and the units of those that you gave")
        except (click.Abort, KeyboardInterrupt):
            say("interrupted")
            return INTERRUPTED
        except OSError as error:  # standard output is full or closed
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            say(f"error: {error.strerror or error}; check where the output goes")
    return 2
