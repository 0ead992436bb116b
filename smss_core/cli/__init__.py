"""The `smss` command. Commands import NumPy and the like when they run, so that `--help` is quick."""

import io
import logging
import os
import sys
from collections.abc import Sequence

import typer

from smss_core.cli import describe, evaluate, explorer, page, scores
from smss_core.cli.output import literal, note, showing_progress
from smss_core.errors import SMSSError

commands = typer.Typer(
    help="See what is similar to what, and why, in a network with several types of object.\n\n"
    "With no command, open the explorer on the paper's toy network.",
    epilog='Try: smss rank toy --type Author --source "Jiawei Han"',
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
commands.callback(invoke_without_command=True)(explorer.default)
for command in (
    explorer.app,
    describe.info,
    describe.layers,
    describe.structures,
    scores.matrix,
    scores.rank,
    scores.explain,
    page.page,
    evaluate.evaluate,
):
    commands.command()(command)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run a command. A failure is a short message and a non-zero exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Files and pipes get UTF-8 on every system; a terminal keeps the encoding that it can show.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    # The commands give the library's hints in their own words.
    logging.getLogger("smss_core").addHandler(logging.NullHandler())
    try:
        with showing_progress():
            commands(args=arguments, prog_name="smss")
    except SMSSError as error:
        _fail(str(error))
    except MemoryError:
        _fail("The machine ran out of memory. Try --match auto, or leave out a type with --without.")
    except Exception as error:
        if os.environ.get("SMSS_DEBUG"):
            raise
        _fail(f"This is a fault in smss: {error!r}. Set SMSS_DEBUG=1 to see where, and please report it.")


def _fail(message: str) -> None:
    # Indented lines are a list, such as addresses to copy. Any other line break is shown as an escape.
    first, *listed = message.split("\n  ")
    note(first, kind="Error")
    for line in listed:
        print(f"  {literal(line)}", file=sys.stderr)
    sys.exit(1)
