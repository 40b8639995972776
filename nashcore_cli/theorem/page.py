"""The theorem's statement as one page."""

from nashcore_cli import __version__
from nashcore_cli.report.html import details, document, table, tag
from nashcore_cli.text import printable
from nashcore_cli.theorem.statement import HEADER, Statement

TIE = (
    "The checker shows that each record is a region with a valid certificate, and that none repeats. The"
    " audit shows that it has every matrix or its complement, and counts the regions without seeing the"
    " certificates. The two numbers agree for each number of columns and each budget, so no region is left"
    " out."
)


def page(statement: Statement) -> str:
    title, settled = f"The core theorem for at most {statement.voters} voters", statement.settled
    verdict = (
        tag("h2", "It holds" if statement.holds else "Not established"),
        tag("p", printable(statement.established)),
    )
    regions = [
        [str(line[key]) for key in ("rows", "columns", "budget")] + [f"{line['regions']:,}"]
        for line in statement.document()["regions"]
    ]
    sources = [
        [str(part.rows), printable(str(part.folder)), tag("code", str(part.digest))] for part in settled
    ]
    found = [
        tag("h2", "What was checked"),
        tag("p", TIE),
        table(HEADER, statement.lines),
        details("By columns and budget", table(("rows", "columns", "budget", "regions"), regions)),
        details("The certificates", table(("rows", "folder", "SHA-256"), sources, style="words")),
        tag("h2", "What is still assumed"),
        tag("ul", [tag("li", printable(item)) for item in statement.assumed]),
    ]
    footer = tag(
        "p", tag("small", f"Written by nashcore {__version__}. Run nashcore theorem to check it again.")
    )
    head = [tag("h1", title), tag("div", verdict, style="verdict" if statement.holds else "verdict failed")]
    return document(title, [*head, *(found if settled else []), footer])
