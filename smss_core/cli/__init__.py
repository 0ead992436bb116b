"""The `smss` command. Commands import NumPy and the like when they run, so that `--help` is quick."""

import errno
import io
import logging
import os
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import typer
from typer.core import TyperCommand

from smss_core.cli import describe, evaluate, explorer, map, page, questions, scores
from smss_core.cli.output import literal, note, showing_progress
from smss_core.errors import SMSSError


class _Command(TyperCommand):
    """Warns of an option that takes one value and is given several, where the last would silently win."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        *_, given = self.make_parser(ctx).parse_args(args=list(args))
        for option, count in Counter(given).items():
            if count > 1 and not option.multiple and not getattr(option, "is_flag", True):
                flag = option.opts[0]
                several = (
                    " For several examples, use `smss find --like A --like B`." if flag == "--source" else ""
                )
                note(
                    f"{flag} takes one value and was given {count}, so only the last counts.{several}",
                    "Warning",
                )
        return super().parse_args(ctx, args)


commands = typer.Typer(
    help="See what is similar to what, and why, in a network with several types of object.\n\n"
    "With no command, open the explorer on the paper's toy network.",
    epilog='Try: smss find toy --like "Jiawei Han"',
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
    questions.find,
    questions.suggest,
    map.map,
    scores.matrix,
    scores.rank,
    scores.explain,
    page.page,
    evaluate.evaluate,
):
    commands.command(cls=_Command)(command)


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
            try:
                # On Windows, Typer would expand a name's $ and wildcards. `open_network` expands paths.
                commands(args=arguments, prog_name="smss", windows_expand_args=False)
            finally:
                sys.stdout.flush()
    except SMSSError as error:
        _fail(str(error))
    except MemoryError:
        _fail("The machine ran out of memory. Try --match auto, or leave out a type with --without.")
    except BrokenPipeError:
        _drop_output()
        sys.exit(1)
    except Exception as error:
        if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
            _drop_output()
            _fail("The disk is full, so the output is not whole. Free some space, or write somewhere else.")
        if os.environ.get("SMSS_DEBUG"):
            raise
        _fail(f"This is a fault in smss: {error!r}. Set SMSS_DEBUG=1 to see where, and please report it.")


def _drop_output() -> None:
    """Python would try the rest of the buffer again as it exits, and print that error too."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _fail(message: str) -> None:
    # Indented lines are a list, such as addresses to copy. Any other line break is shown as an escape.
    first, *listed = message.split("\n  ")
    note(first, kind="Error")
    for line in listed:
        print(f"  {literal(line)}", file=sys.stderr)
    sys.exit(1)
