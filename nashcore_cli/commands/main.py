"""The command `nashcore`: its subcommands, and the one place where errors become exit codes."""

import json
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from importlib import import_module

import click

from nashcore_cli import __version__
from nashcore_cli.commands.help import EXIT_CODES, SECTIONS, SUMMARIES, list_commands
from nashcore_cli.errors import BadInput, NashcoreError, NoVerdict

COMMANDS = tuple(SUMMARIES)
# These call nauty in this process. Workers are watched by their pool.
USE_NAUTY = ("theorem", "replay", "audit", "explain", "report", "facts")
INTERRUPTED = 130
CLOSED_PIPE = 141


class LazyGroup(click.Group):
    """Each subcommand is the `command` of the module of its name, in `proof` or in `elections`."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        half = "elections" if cmd_name in SECTIONS["Elections"] else "proof"
        command: click.Command = import_module(f"nashcore_cli.commands.{half}.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        list_commands(formatter)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, rest = super().resolve_command(ctx, args)
        if command and not ctx.resilient_parsing:
            _refuse_repeats(command, ctx, rest)
        return name, command, rest


def _refuse_repeats(command: click.Command, context: click.Context, arguments: list[str]) -> None:
    """Refuse an option that is given twice with different values, since one of them would be lost."""
    options = [p for p in command.params if isinstance(p, click.Option) and not (p.multiple or p.is_flag)]
    repeatable = [copy(option) for option in options]
    for option in repeatable:
        option.multiple = True
    lenient = click.Command(
        command.name, params=[*repeatable, *(p for p in command.params if p not in options)]
    )
    values = lenient.make_parser(click.Context(lenient, resilient_parsing=True)).parse_args(arguments.copy())[
        0
    ]
    for option in options:
        given = values.get(option.name or "")
        if (
            isinstance(given, list)
            and len({option.type.convert(value, option, context) for value in given}) > 1
        ):
            raise click.UsageError(
                f"{option.opts[-1]} is given twice, with different values: {given[0]} and {given[-1]}"
            )


@click.group(cls=LazyGroup, epilog=EXIT_CODES, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="nashcore")
@click.pass_context
def nashcore(context: click.Context) -> None:
    """Redo the proof that every approval election with at most eight voters has a core committee, and
    elect committees with a certificate that they are in the core.

    A committee is in the core if no group of voters could use its share of the seats for candidates whom all
    of its members prefer. Start with `nashcore theorem` or with `nashcore read FILE`. Each command's --help
    has an example, which runs in a clone of the repository.
    """
    if context.invoked_subcommand in USE_NAUTY:
        from nashcore_cli.jobs.machine import require_nauty

        require_nauty()


def _fail(error: NashcoreError, as_json: bool, code: int | None = None) -> int:
    from nashcore_cli.commands.output import complaint

    document: dict[str, object] = {"error": error.for_shell, "exit_code": code or error.exit_code}
    if isinstance(error, BadInput) and error.cause:
        document["readings"] = [reading.to_json() for reading in error.readings]
    with suppress(OSError):
        click.echo(complaint(error), err=True)
        if as_json:
            click.echo(json.dumps(document))
    return code or error.exit_code


def _invoke(arguments: list[str]) -> None:
    if instruction := os.environ.get("_NASHCORE_COMPLETE"):
        from click.shell_completion import shell_complete

        raise click.exceptions.Exit(
            shell_complete(nashcore, {}, "nashcore", "_NASHCORE_COMPLETE", instruction)
        )
    with nashcore.make_context("nashcore", arguments) as context:
        nashcore.invoke(context)


def run(arguments: Sequence[str]) -> int:
    """Run a command line and return its exit code."""
    as_json = "--json" in arguments
    try:
        _invoke(list(arguments))
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return error.exit_code
    except click.ClickException as error:
        return _fail(BadInput(" ".join(error.format_message().split())), as_json)
    except NashcoreError as error:
        return _fail(error, as_json)
    except (KeyboardInterrupt, click.Abort):
        return _fail(NoVerdict("interrupted"), as_json, INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains on its way out
        return CLOSED_PIPE
    except ModuleNotFoundError as error:
        advice = "in a checkout run make setup, since make theorem installs only what the proof needs"
        return _fail(NoVerdict(f"the library {error.name} is not installed; {advice}"), as_json)
    except MemoryError:
        return _fail(NoVerdict("out of memory"), as_json)
    except OSError as error:
        return _fail(
            NoVerdict(f"{error.filename}: {error.strerror}" if error.filename else str(error)), as_json
        )
    return 0


def main() -> None:
    # Arrow's default allocator reserves a gigabyte of address space, which a memory cap would count.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.pop("NUMBA_DISABLE_JIT", None)  # it is meant for other programs: our kernels cannot do without
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        code = run(sys.argv[1:])
    except KeyboardInterrupt:  # a second one, during the clean-up
        code = INTERRUPTED
    except Exception:  # a bug, which must not end with 1 as if a claim were false
        import traceback

        traceback.print_exc()
        code = 3
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.exit(code)
