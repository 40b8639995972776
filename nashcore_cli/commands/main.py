"""The command `nashcore`: its subcommands, and the one place where errors become exit codes."""

import json
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

import click

from nashcore_cli import __version__
from nashcore_cli.errors import NashcoreError

PROOF_COMMANDS = (
    *("theorem", "prove", "replay", "audit", "enumerate", "floors", "certify", "merge", "estimate"),
    *("explain", "report", "facts"),
)
ELECTION_COMMANDS = ("read", "elect", "verify", "check")
COMMANDS = (*PROOF_COMMANDS, *ELECTION_COMMANDS)
USE_NAUTY = (
    "theorem",
    "replay",
    "audit",
    "explain",
    "report",
    "facts",
)  # in this process; workers are watched
INTERRUPTED = 130
CLOSED_PIPE = 141
EXIT_CODES = """\b
Exit codes:
  0    everything was done, and every claim holds
  1    a claim is false
  2    wrong usage, or input that cannot be read
  3    no verdict: data missing, time ran out, a worker or the disk failed
  130  interrupted; the same command resumes a proof"""


class LazyGroup(click.Group):
    """Each subcommand is the `command` of the module of its name, in `proof` or in `elections`."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        half = "proof" if cmd_name in PROOF_COMMANDS else "elections"
        command: click.Command = import_module(f"nashcore_cli.commands.{half}.{cmd_name}").command
        command.epilog = EXIT_CODES
        return command


@click.group(cls=LazyGroup, epilog=EXIT_CODES, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="nashcore")
@click.pass_context
def nashcore(context: click.Context) -> None:
    """Redo the proof that every approval election with at most eight voters has a core committee, and
    elect committees with a certificate that they are in the core."""
    if context.invoked_subcommand in USE_NAUTY:
        from nashcore_cli.jobs.machine import require_nauty

        require_nauty()


def _fail(message: str, code: int, as_json: bool) -> int:
    from nashcore_cli.commands.output import printable

    with suppress(OSError):
        click.echo(f"nashcore: {printable(message)}", err=True)
        if as_json:
            click.echo(json.dumps({"error": message, "exit_code": code}))
    return code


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
        return _fail(" ".join(error.format_message().split()), 2, as_json)
    except NashcoreError as error:
        return _fail(error.for_shell, error.exit_code, as_json)
    except (KeyboardInterrupt, click.Abort):
        return _fail("interrupted", INTERRUPTED, as_json)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains on its way out
        return CLOSED_PIPE
    except MemoryError:
        return _fail("out of memory", 3, as_json)
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error), 3, as_json)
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
