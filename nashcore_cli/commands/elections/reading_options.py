"""The options that say how an election file is read."""

import click

FORMATS = (
    *("table", "xlsx", "xls", "ods", "json", "pb", "cat", "soc", "soi", "toc", "toi"),
    *("blt", "abif", "condorcet", "yaml", "matrix", "lists"),
)
LAYOUTS = ("marks", "transposed", "cell", "choices", "pairs", "supporters", "signup")

READING = (
    click.option(
        "--format",
        type=click.Choice(FORMATS, case_sensitive=False),
        metavar="NAME",
        help=f"The file's format: {', '.join(FORMATS)}. The last two take a table literally."
        "  [default: by its ending and content]",
    ),
    click.option(
        "--encoding", metavar="NAME", help="The file's code page, like cp1250, if it is not Unicode."
    ),
    click.option("--separator", metavar="CHAR", help="A table's separator: a character, tab or space."),
    click.option(
        "--sheet", metavar="NAME", help="A workbook's sheet, by its name or number; or a JSON file's list."
    ),
    click.option(
        "--layout",
        type=click.Choice(LAYOUTS, case_sensitive=False),
        metavar="NAME",
        help="A table's layout: marks (a column a candidate), transposed (a row a candidate), cell"
        " (all choices in one), choices (a cell each), pairs (one approval a row), or supporters and signup"
        " (a"
        " candidate's voters in a row, or in a column).",
    ),
    click.option(
        "--columns", metavar="LIST", help="The columns that hold the votes, like Ash,Elm or 3-6 or 'Trees*'."
    ),
    click.option("--weight-column", metavar="COLUMN", help="The column of weights or counts, or none."),
    click.option("--voter-column", metavar="COLUMN", help="The column that names the voter, or none."),
    click.option("--approve", metavar="LIST", help="The values that approve, like Yes,Maybe or 3-5 or '>0'."),
    click.option("--blank", metavar="LIST", help="Values that stand for no vote, like None."),
    click.option("--list-separator", metavar="TEXT", help="What separates the choices in one cell, or none."),
    click.option(
        "--candidates", metavar="LIST", help="Names that are candidates as they stand, even without a vote."
    ),
    click.option(
        "--where",
        metavar="COLUMN=VALUE",
        multiple=True,
        help="Read only these rows, or none for all. May be repeated.",
    ),
    click.option(
        "--repeats",
        type=click.Choice(["last", "first"], case_sensitive=False),
        help="Which vote counts if a voter has several.",
    ),
    click.option("--fill-down", is_flag=True, help="A row that names no voter belongs to the one above."),
    click.option(
        "--ignore-case", is_flag=True, help="Names that differ only in case or punctuation are one."
    ),
    click.option(
        "--header", type=click.IntRange(0), metavar="LINE", help="The header's line, or 0 for none."
    ),
    click.option("--skip", metavar="LINES", help="Lines that are no ballots, like 2,14-15, or none."),
    click.option("--comment", metavar="TEXT", help="What starts a line of comment, or none.  [default: #]"),
    click.option(
        "--blank-rows",
        type=click.Choice(["skip", "count"], case_sensitive=False),
        help="Whether an empty row is a voter who approves nobody.",
    ),
    click.option("--ignore-totals", is_flag=True, help="Accept totals that disagree with the ballots."),
    click.option(
        "--categories",
        type=click.IntRange(1),
        metavar="N",
        help="In a .cat file, approve the first N categories.  [default: 1]",
    ),
    click.option(
        "--ranks",
        type=click.IntRange(1),
        metavar="N",
        help="Of a ranking, approve the first N ranks.  [default: 1 in PrefLib, else all]",
    ),
    click.option("--weights", metavar="FILE.dat", help="The stakes of a PrefLib file's voters."),
    click.option(
        "--threshold",
        metavar="N|file",
        help="Exclude the projects with fewer votes than N, or than the file demands.",
    ),
    click.option(
        "--exclude", metavar="LIST", help="Candidates that can be neither elected nor proposed by a group."
    ),
    click.option("--projects", metavar="TABLE", help="A table with each project's cost. It implies --costs."),
)
