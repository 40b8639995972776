"""The errors that the library raises. Each carries the exit code that the commands end with."""

from typing import TYPE_CHECKING

from nashcore_cli.phrases import Option, for_shell, options_in

if TYPE_CHECKING:
    from nashcore_cli.reading import Reading

RESUMES = "the same command resumes"


class NashcoreError(Exception):
    """The base class. The message is one line, and names the file and place where there is one.

    If the message names options, `str(error)` spells them as Python's keywords, and `error.for_shell` as the
    commands' flags.
    """

    exit_code = 3

    @property
    def message(self) -> str:
        """The message as it was given. Use it to make a longer one that still knows its options."""
        return self.args[0] if self.args and isinstance(self.args[0], str) else str(self)

    @property
    def options(self) -> tuple[Option, ...]:
        """The options that the message names."""
        return options_in(self.message)

    @property
    def for_shell(self) -> str:
        return for_shell(self.message)


class FalseClaim(NashcoreError):
    """Something claimed is false: a bad certificate, a count or a digest that differs."""

    exit_code = 1


class BadInput(NashcoreError):
    """Wrong usage, or input that cannot be read.

    If an election file was refused, `readings` has up to five ways to read it that were tried and work, the
    likeliest first, and `cause` is the message without them.
    """

    exit_code = 2
    readings: "tuple[Reading, ...]" = ()
    cause = ""


class NoVerdict(NashcoreError):
    """Data is missing or empty, time ran out, or a worker or the disk failed."""

    exit_code = 3
