"""The errors that the library raises. Each carries the exit code that the commands end with."""

RESUMES = "the same command resumes"


class NashcoreError(Exception):
    """Base class. The message is one line, and names the file and place where there is one."""

    exit_code = 3


class FalseClaim(NashcoreError):
    """Something claimed is false: a bad certificate, a count or a digest that differs."""

    exit_code = 1


class BadInput(NashcoreError):
    """Wrong usage, or input that cannot be read."""

    exit_code = 2


class NoVerdict(NashcoreError):
    """Data is missing or empty, time ran out, or a worker or the disk failed."""

    exit_code = 3
