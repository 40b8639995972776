"""The report's own elements, and the names of `markup.py` that it builds with."""

from collections.abc import Iterable, Sequence

from nashcore_cli.markup import POLICY as POLICY
from nashcore_cli.markup import STYLE as STYLE
from nashcore_cli.markup import Content as Content
from nashcore_cli.markup import Markup as Markup
from nashcore_cli.markup import document as document
from nashcore_cli.markup import join as join
from nashcore_cli.markup import tag as tag


def table(header: Sequence[str], rows: Iterable[Sequence[Content]], style: str = "") -> Markup:
    head = tag("thead", tag("tr", [tag("th", cell) for cell in header]))
    body = tag("tbody", [tag("tr", [tag("td", cell) for cell in row]) for row in rows])
    return tag("div", tag("table", head, body, style=style), style="scroll")


def details(summary: str, *content: Content) -> Markup:
    return tag("details", tag("summary", summary), content)
