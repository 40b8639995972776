"""Building HTML. A plain string is always escaped; only `Markup` goes in as it is."""

from collections.abc import Iterable, Sequence
from html import escape

POLICY = "default-src 'none'; style-src 'unsafe-inline'"
STYLE = """
:root{color-scheme:light dark;--line:#8884;--soft:#59636e;--good:#1a7f37;--bad:#cf222e}
@media(prefers-color-scheme:dark){:root{--soft:#9aa4af;--good:#3fb950;--bad:#ff7b72}}
body{font:16px/1.5 system-ui,sans-serif;max-width:60rem;margin:0 auto;padding:1rem 1rem 3rem}
h1{font-size:1.6rem;line-height:1.2;margin-bottom:.3rem}h3{font-size:1rem;margin-bottom:.3rem}
h2{font-size:1.25rem;margin-top:2.2rem;border-bottom:1px solid var(--line)}
code,pre{font:.85em ui-monospace,monospace}code,p{overflow-wrap:anywhere}
pre{overflow-x:auto;padding:.6rem;background:#8881}summary{cursor:pointer}
.verdict{border-left:5px solid var(--good);background:#8881;padding:.1rem 1rem;margin:1rem 0}
.verdict h2{border:0;margin:.7rem 0 0;color:var(--good)}
.failed{border-color:var(--bad)}.failed h2{color:var(--bad)}
.scroll{overflow-x:auto;margin:.5rem 0;background:linear-gradient(Canvas,Canvas) right/2rem 100% no-repeat
local,linear-gradient(90deg,#8880,#888a) right/1rem 100% no-repeat}
table{border-collapse:collapse;font-size:.9rem;font-variant-numeric:tabular-nums}
th,td{padding:.25rem .6rem;text-align:right;vertical-align:top;white-space:nowrap}
tr{border-bottom:1px solid var(--line)}small{display:block;color:var(--soft);font-size:.85em}
.words th,.words td{text-align:left}.words td:last-child{white-space:normal;min-width:7rem}
.grid{display:grid;gap:1rem;margin:.6rem 0;grid-template-columns:repeat(auto-fill,minmax(9.5rem,1fr))}
.pair{grid-template-columns:repeat(auto-fill,minmax(min(22rem,100%),1fr))}
@media(max-width:40rem){table{font-size:.8rem}th,td{padding:.2rem .35rem}}
figure{margin:0;break-inside:avoid}figcaption{font-size:.8rem}svg{width:100%;height:auto;display:block}
"""


class Markup(str):
    """Text that is HTML already."""


Content = str | Iterable["Content"]


def join(content: Content) -> Markup:
    if isinstance(content, str):
        return content if isinstance(content, Markup) else Markup(escape(content))
    return Markup("".join(map(join, content)))


def tag(name: str, *content: Content, style: str = "") -> Markup:
    """An element; `style` is its class."""
    attribute = f' class="{escape(style)}"' if style else ""
    return Markup(f"<{name}{attribute}>{join(content)}</{name}>")


def table(header: Sequence[str], rows: Iterable[Sequence[Content]], style: str = "") -> Markup:
    head = tag("thead", tag("tr", [tag("th", cell) for cell in header]))
    body = tag("tbody", [tag("tr", [tag("td", cell) for cell in row]) for row in rows])
    return tag("div", tag("table", head, body, style=style), style="scroll")


def details(summary: str, *content: Content) -> Markup:
    return tag("details", tag("summary", summary), content)


def document(title: str, parts: Iterable[Content]) -> str:
    """A whole page. Its policy forbids scripts and every request."""
    body = "\n".join(map(join, parts))
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width,initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">\n'
        f"{tag('title', title)}\n<style>{STYLE}</style></head>\n<body>\n{body}\n</body></html>\n"
    )
