"""What all pages share: the style sheet, and building HTML.

A plain string is always escaped; only `Markup` goes in as it is.
"""

from collections.abc import Iterable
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
h1,footer,bdi{overflow-wrap:anywhere}.soft,footer{color:var(--soft)}footer{font-size:.8rem;margin-top:2rem}
.open{border-color:var(--soft)}.open h2{color:var(--soft)}
.cards{width:100%;table-layout:fixed;print-color-adjust:exact}.cards tr{break-inside:avoid}
.cards small{display:inline;margin-left:.5em}.cards ul{margin:0;padding-left:1.1rem;font-weight:400}
.cards th,.cards td{white-space:normal}.cards thead{color:var(--soft)}.cards tbody th{font-weight:400}
.cards th:first-child{text-align:left;width:45%}.bars th:first-child{width:30%}
.bars th:last-child{width:26%;text-align:left}.bars svg{height:1.3rem;overflow:visible}
.bars rect{fill:#97a3b1}.won rect{fill:#3b82d6}.bars line{stroke:var(--bad);stroke-width:2}
.quota{color:var(--bad)}details{margin:.7rem 0}
.figures{display:grid;gap:.6rem;grid-template-columns:repeat(auto-fit,minmax(9.5rem,1fr))}
.figures p{margin:0;padding:.6rem .8rem;background:#8881}.figures b{display:block;font-size:1.15rem}
.chart{print-color-adjust:exact}.chart div{display:flex;flex-wrap:wrap;justify-content:space-between}
.chart svg{height:1.2rem;margin:.1rem 0 .7rem}.chart rect{fill:#8882}.chart rect+rect{fill:#97a3b1}
.chart .gain rect+rect{fill:#3b82d6}.chart .loss rect+rect{fill:#d9822b}
@media(max-width:44rem){.cards,.cards tbody{display:block}.cards thead{display:none}
.cards tr{display:flex;flex-wrap:wrap;column-gap:.9rem;padding:.4rem 0}.cards th,.cards td{padding:0}
.cards tbody th:first-child,.bars td:last-child{width:100%;font-weight:600}
td[data-label]::before{content:attr(data-label) " ";color:var(--soft)}}
"""


class Markup(str):
    """Text that is HTML already."""


Content = str | Iterable["Content"]


def join(content: Content) -> Markup:
    if isinstance(content, str):
        return content if isinstance(content, Markup) else Markup(escape(content))
    return Markup("".join(map(join, content)))


def tag(name: str, *content: Content, style: str = "", label: str = "") -> Markup:
    """An element; `style` is its class, and `label` what stands before a cell on a narrow screen."""
    attribute = f' class="{escape(style)}"' if style else ""
    attribute += f' data-label="{escape(label)}"' if label else ""
    return Markup(f"<{name}{attribute}>{join(content)}</{name}>")


def isolated(text: str) -> Markup:
    """Users' text, unable to act as markup or to reorder what is around it."""
    return tag("bdi", text)


def document(title: str, parts: Iterable[Content]) -> str:
    """A whole page. Its policy forbids scripts and every request."""
    body = "\n".join(map(join, parts))
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width,initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">\n'
        f"{tag('title', title)}\n<style>{STYLE}</style></head>\n<body>\n{body}\n</body></html>\n"
    )
