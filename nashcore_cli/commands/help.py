"""What `--help` shows: the commands in sections, each command's options in groups, and its example.

The list of commands comes from the table below, so that `nashcore --help` imports none of them.
"""

from typing import Any, NamedTuple

import click


class Summary(NamedTuple):
    line: str
    example: list[str]  # the arguments of commands that run, in this order, in a clone of the repository


SECTIONS = {
    "The proof": {
        "theorem": Summary(
            "Establish the whole theorem, and say what is still assumed.", ["theorem --voters 6"]
        ),
        "prove": Summary("Run the three stages and the checker, and print the census.", ["prove --rows 6"]),
        "replay": Summary(
            "Check stored certificates with the small checker.", ["replay certificates --rows 7"]
        ),
        "audit": Summary(
            "Show by a second route that a run left nothing out.", ["prove --rows 6", "audit --rows 6"]
        ),
    },
    "Its stages": {
        "enumerate": Summary("Stage 1: list the matrices.", ["enumerate --rows 6"]),
        "floors": Summary(
            "Stage 2: find the regions of each matrix.", ["enumerate --rows 6", "floors --rows 6"]
        ),
        "certify": Summary(
            "Stage 3: find a certificate for each region.",
            ["enumerate --rows 6", "floors --rows 6", "certify --rows 6"],
        ),
        "merge": Summary(
            "Join the folders of runs made with --shard.",
            [
                "prove --rows 7 --shard 1/2 --dir first",
                "prove --rows 7 --shard 2/2 --dir second",
                "merge first second --dir whole",
            ],
        ),
        "estimate": Summary("Estimate the size and cost of a run, by sampling.", ["estimate --rows 7"]),
    },
    "Looking at it": {
        "explain": Summary(
            "Work out one region, so that a pencil can check it.",
            [
                'explain --supports "123 145 246 356" --kappa 2 --floor 111111',
                "explain certificates --rows 7 --kind adaptive",
            ],
        ),
        "report": Summary(
            "Check a run's certificates and write a page about it.",
            ["report certificates --rows 7 -o proof.html"],
        ),
        "facts": Summary("Reproduce two facts that go beyond the paper.", ["facts certificates --rows 7"]),
    },
    "Elections": {
        "read": Summary("Show how a file of ballots is understood.", ["read examples/club.csv"]),
        "elect": Summary(
            "Elect a committee in the core, with a certificate.",
            ["elect examples/club.csv -k 3 --out result.json"],
        ),
        "verify": Summary(
            "Recheck a saved result against its ballots.",
            [
                "elect examples/club.csv -k 3 --out result.json",
                "verify examples/club.csv result.json -k 3 --strict",
            ],
        ),
        "check": Summary(
            "Decide whether a given committee is in the core.",
            ["check examples/club.csv --committee Choir,Crêpes,Cycling"],
        ),
    },
}
SUMMARIES = {name: summary for section in SECTIONS.values() for name, summary in section.items()}
EXIT_CODES = """\b
Exit codes:
  0    everything was done, and every claim holds
  1    a claim is false
  2    wrong usage, or input that cannot be read
  3    no verdict: data missing, time ran out, a worker or the disk failed
  130  interrupted; the same command resumes a proof"""

QUESTION, OUTPUT, WORK, READING = "The question", "The output", "The work", "Reading the file"
GROUPS = {
    OUTPUT: "--out --report --summary --output --payments --evidence --sample --quiet --json --help",
    WORK: "--dir --jobs --scheduler --shard --fresh --discard --time-limit --seed --probes --no-replay",
}


class ReadingOption(click.Option):
    """An option that says how a file of ballots is to be read."""


def option_groups(command: click.Command, context: click.Context) -> dict[str, list[tuple[str, str]]]:
    """Return each option's spelling and help, by group. Those outside GROUPS set the question."""
    groups: dict[str, list[tuple[str, str]]] = {title: [] for title in (QUESTION, OUTPUT, WORK, READING)}
    for option in command.get_params(context):
        if record := isinstance(option, click.Option) and option.get_help_record(context):
            named = (title for title, flags in GROUPS.items() if set(option.opts) & set(flags.split()))
            title = READING if isinstance(option, ReadingOption) else next(named, QUESTION)
            groups[title].append((record[0].replace("INTEGER RANGE", "N").replace("INTEGER", "N"), record[1]))
    return {title: records for title, records in groups.items() if records}


def list_commands(formatter: click.HelpFormatter) -> None:
    width = max(map(len, SUMMARIES))
    for title, section in SECTIONS.items():
        with formatter.section(title):
            formatter.write_dl([(name.ljust(width), summary.line) for name, summary in section.items()])


class Command(click.Command):
    """A subcommand, whose help has an example, its options in groups, and the exit codes."""

    def __init__(self, name: str, **settings: Any) -> None:
        super().__init__(name, **settings)
        self.short_help, self.example = SUMMARIES[name]
        self.epilog = EXIT_CODES

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Example"):
            for line in self.example:
                formatter.write(f"{'':>{formatter.current_indent}}nashcore {line}\n")
        for title, records in option_groups(self, ctx).items():
            with formatter.section(title):
                formatter.write_dl(records, col_max=24)
