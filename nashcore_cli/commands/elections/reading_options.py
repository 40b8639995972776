"""The options that say how an election file is read."""

from functools import partial

import click

from nashcore_cli.commands.help import ReadingOption

FORMATS = (
    *("table", "xlsx", "xls", "ods", "json", "pb", "cat", "soc", "soi", "toc", "toi"),
    *("blt", "abif", "condorcet", "yaml", "matrix", "lists"),
)
LAYOUTS = ("marks", "transposed", "cell", "choices", "pairs", "supporters", "signup")

_option = partial(click.option, cls=ReadingOption)
# The last three belong to the question, and are applied as the file is read.
READING = (
    _option(
        "--format",
        type=click.Choice(FORMATS, case_sensitive=False),
        metavar="NAME",
        help=f"The file's format: {', '.join(FORMATS)}. The last two take a table literally."
        "  [default: by its ending and content]",
    ),
    _option("--encoding", metavar="NAME", help="The file's code page, like cp1250, if it is not Unicode."),
    _option("--separator", metavar="CHAR", help="A table's separator: a character, tab or space."),
    _option(
        "--sheet", metavar="NAME", help="A workbook's sheet, by its name or number; or a JSON file's list."
    ),
    _option(
        "--layout",
        type=click.Choice(LAYOUTS, case_sensitive=False),
        metavar="NAME",
        help="A table's layout: marks (a column a candidate), transposed (a row a candidate), cell"
        " (all choices in one), choices (a cell each), pairs (one approval a row), or supporters and signup"
        " (a candidate's voters in a row, or in a column).",
    ),
    _option(
        "--columns", metavar="LIST", help="The columns that hold the votes, like Ash,Elm or 3-6 or 'Trees*'."
    ),
    _option(
        "--weight-column",
        metavar="COLUMN",
        help="The column of weights or counts, or none. Without a header it may be last.",
    ),
    _option("--voter-column", metavar="COLUMN", help="The column that names the voter, or none."),
    _option(
        "--approve",
        metavar="LIST",
        help="The values that approve, like Yes,Maybe or 3-5 or '>0'. No others do.",
    ),
    _option("--blank", metavar="LIST", help="Values that stand for no vote, like None."),
    _option(
        "--list-separator",
        metavar="TEXT",
        help="What separates the choices in one cell: any text, space, newline or none.",
    ),
    _option(
        "--candidates",
        metavar="LIST",
        help="""Names that are candidates as they stand, even without a vote, like '"Fig, wild"'.""",
    ),
    _option(
        "--where",
        metavar="COLUMN=VALUE",
        multiple=True,
        help="Read only these rows, or none for all. It may be repeated: values of one column are"
        " alternatives, and different columns must all match.",
    ),
    _option(
        "--repeats",
        type=click.Choice(["last", "first"], case_sensitive=False),
        help="Which of a voter's votes counts: by a column of times, or else by the file's order.",
    ),
    _option(
        "--fill-down",
        is_flag=True,
        help="A row that names no voter belongs to the one above, and ditto repeats a cell.",
    ),
    _option("--ignore-case", is_flag=True, help="Names that differ only in case or punctuation are one."),
    _option("--header", type=click.IntRange(0), metavar="LINE", help="The header's line, or 0 for none."),
    _option("--skip", metavar="LINES", help="Lines that are no ballots, like 2,14-15, or none."),
    _option("--comment", metavar="TEXT", help="What starts a line of comment, or none.  [default: #]"),
    _option(
        "--blank-rows",
        type=click.Choice(["skip", "count"], case_sensitive=False),
        help="Whether an empty row is a voter who approves nobody.",
    ),
    _option(
        "--ignore-totals",
        is_flag=True,
        help="Accept stated counts that disagree with the ballots, as in a sample.",
    ),
    _option(
        "--categories",
        type=click.IntRange(1),
        metavar="N",
        help="In a .cat file, approve the first N categories.  [default: 1]",
    ),
    _option(
        "--ranks",
        type=click.IntRange(1),
        metavar="N",
        help="Of a ranking, approve the first N ranks.  [default: 1 in PrefLib, else all]",
    ),
    _option("--weights", metavar="FILE.dat", help="The stakes of a PrefLib file's voters."),
    click.option(
        "--threshold",
        metavar="N|file",
        help="Exclude the projects with fewer votes than N, or than the file demands. Where the file"
        " has a score, that is compared.",
    ),
    click.option(
        "--exclude", metavar="LIST", help="Candidates that can be neither elected nor proposed by a group."
    ),
    click.option("--projects", metavar="TABLE", help="A table with each project's cost. It implies --costs."),
)
