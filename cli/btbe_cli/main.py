"""The `btbe` command."""

import functools
import gc
import os
import re
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from btbe import BtbeError
from btbe_cli.commands.ats import ats
from btbe_cli.commands.chart import chart
from btbe_cli.commands.derive import derive
from btbe_cli.commands.families import families
from btbe_cli.commands.fit import fit
from btbe_cli.commands.limits import limits
from btbe_cli.commands.monitor import monitor
from btbe_cli.commands.status import status
from btbe_cli.commands.study import study
from btbe_cli.commands.verify import verify
from btbe_cli.groups import with_groups
from btbe_cli.output import note
from btbe_cli.progress import progress

COMMANDS: list[Callable[..., None]] = [families, derive, limits, ats, study, verify, fit, chart, monitor, status]
BAD_INPUT, CLOSED_OUTPUT = 2, 141

# Options that take several values, as in `--at 1 2 3`, and what such a value looks like.
_LISTS = {"--at": re.compile(r"-?[0-9.][^=]*"), "--shift": re.compile(r"[^-].*=.*"), "--fix": re.compile(r"[^-].*=.*")}

app = typer.Typer(
    context_settings={"max_content_width": 110},
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


class _Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        ctx.meta["words"] = list(args)  # for a command that suggests the next
        repeated: list[str] = []
        for word, following in zip(args, [*args[1:], ""], strict=False):
            if word == "--show" and following not in ("text", "latex"):  # its value is optional
                word = "--show=text"
            option = repeated[-2] if len(repeated) > 1 else ""
            repeated += [option, word] if option in _LISTS and _LISTS[option].fullmatch(word) else [word]
        return super().parse_args(ctx, repeated)

    def format_help_text(self, ctx: Any, formatter: Any) -> None:
        """An example keeps to one line, so that it can be copied."""
        text, _, examples = (self.help or "").partition("Example: ")
        formatter.write_paragraph()
        with formatter.indentation():
            formatter.write_text(text.strip())
        with formatter.section("Example"):
            formatter.write("".join(f"  {line.strip()}\n" for line in examples.strip().splitlines()))

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """In groups, as Typer's rich help has them. That one shows a flag as if it took a value."""
        groups: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            usual = "Options" if parameter.param_type_name == "option" else "Arguments"
            if record := parameter.get_help_record(ctx):
                groups.setdefault(getattr(parameter, "rich_help_panel", None) or usual, []).append(record)
        for title, records in groups.items():
            with formatter.section(title):
                formatter.write_dl(records)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"btbe {version('btbe')}")
        raise typer.Exit


@app.callback()
def _btbe(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Print the version.")] = False,
) -> None:
    """Control charts for event times (one, a pair or a pathway), compiled from a survival function."""


def _reporting_errors(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(**options: Any) -> None:
        try:
            with progress.shown():
                command(**options)
            sys.stdout.flush()
        except BrokenPipeError:  # as under `| head`; Typer's own status for this, 1, means a failed claim here
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise typer.Exit(CLOSED_OUTPUT) from None
        except BtbeError as error:
            note(f"Error: {error}")
            raise typer.Exit(BAD_INPUT) from None

    return run


for _command in COMMANDS:
    app.command(cls=_Command)(_reporting_errors(with_groups(_command)))


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    gc.freeze()  # so that no collection, and no exit, searches all that has been imported
    app(prog_name="btbe")
