"""Regions and histograms as SVG. The colours are mid-tones, legible on a light and on a dark background."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from html import escape
from math import ceil

from nashcore_cli.check.certificate import Record

INK, BLUE, ORANGE = "#737c87", "#3b82d6", "#d9690f"
CELL = 11
LEGEND = (
    (BLUE, "a voter (row) approves a candidate (column)"),
    (ORANGE, "the row of a voter who may be left short"),
)
BINS = 20
BIN_WIDTHS = (Fraction(1, 100), Fraction(1, 50), Fraction(1, 20), Fraction(1, 10), Fraction(1, 2))


def _svg(width: int, height: int, title: str, body: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img" font-family="system-ui,sans-serif" font-size="11" '
        f'fill="{INK}"><title>{escape(title)}</title>\n{body}</svg>\n'
    )


def _squares(cells: Sequence[tuple[int, int]], size: int, colour: str) -> str:
    inset = (CELL - size) // 2
    path = "".join(f"M{x * CELL + inset} {y * CELL + inset}h{size}v{size}h-{size}z" for x, y in cells)
    return f'<path fill="{colour}" d="{path}"/>'


def _tile(record: Record) -> str:
    """The matrix, with the floor to its right and the sizes below it."""
    rows, columns = len(record.floor), len(record.supports)
    cells = [(column, voter) for voter in range(rows) for column in range(columns)]
    ones = [(column, voter) for column, voter in cells if record.supports[column] >> voter & 1]
    floor = "".join(
        f'<tspan x="{columns * CELL + 3}" y="{voter * CELL + 9}">{level}</tspan>'
        for voter, level in enumerate(record.floor)
    )
    return (
        _squares([cell for cell in cells if cell not in ones], 1, INK)
        + _squares([cell for cell in ones if cell[1] not in record.voters], CELL - 2, BLUE)
        + _squares([cell for cell in ones if cell[1] in record.voters], CELL - 2, ORANGE)
        + f'<text font-size="10">{floor}</text>'
        + f'<text x="1" y="{rows * CELL + 13}">{rows}×{columns}, κ = {record.kappa}</text>'
    )


def region_svg(record: Record) -> str:
    rows, columns = len(record.floor), len(record.supports)
    title = f"A region with {rows} voters and {columns} columns"
    return _svg(rows * CELL + 12, rows * CELL + 18, title, _tile(record))


def regions_svg(records: Sequence[Record], across: int = 8) -> str:
    """All the regions on one sheet, with a legend."""
    side = max((len(record.floor) for record in records), default=0) * CELL
    step_x, step_y = side + 26, side + 32
    title = f"Regions with an adaptive certificate: {len(records)}"
    parts = [f'<text x="1" y="15" font-size="15" font-weight="600">{title}</text>']
    for number, record in enumerate(records):
        row, column = divmod(number, across)
        parts.append(f'<g transform="translate({column * step_x} {30 + row * step_y})">{_tile(record)}</g>')
    base = 42 + ceil(len(records) / across) * step_y
    for x, (colour, meaning) in zip((1, 325), LEGEND):
        parts.append(f'<path fill="{colour}" d="M{x} {base - 9}h9v9h-9z"/>')
        parts.append(f'<text x="{x + 14}" y="{base}" font-size="13">{meaning}</text>')
    parts.append(f'<text x="625" y="{base}" font-size="13">digits: the floor h; κ: the seats to fill</text>')
    return _svg(max(880, across * step_x - 12), base + 6, title, "\n".join(parts))


def binned(margins: Counter[Fraction]) -> tuple[Fraction, list[int]]:
    """A width w, and the counts of margins that are exactly 0, then in (0, w], in (w, 2w] and so on."""
    largest = max(margins)
    width = next((width for width in BIN_WIDTHS if largest <= BINS * width), Fraction(ceil(largest)))
    counts = [0] * (ceil(largest / width) + 1)
    for margin, count in margins.items():
        counts[ceil(margin / width)] += count
    return width, counts


def bin_name(width: Fraction, number: int) -> str:
    return f"({float(width * (number - 1)):g}, {float(width * number):g}]" if number else "exactly 0"


def histogram_svg(margins: Counter[Fraction], name: str) -> str:
    width, counts = binned(margins)
    left, right, top, base = 44, 386, 12, 152
    step = min(40, (right - left - 14) / len(counts))
    tick = next(t * 10**k for k in range(20) for t in (1, 2, 5) if 4 * t * 10**k >= max(counts))
    scale = (base - top) / (ceil(max(counts) / tick) * tick)
    parts = []
    for level in range(0, max(counts) + tick, tick):
        y = base - level * scale
        parts.append(f'<path stroke="{INK}" stroke-opacity=".3" d="M{left} {y:.1f}H{right}"/>')
        parts.append(f'<text x="{left - 5}" y="{y + 4:.1f}" text-anchor="end">{level:,}</text>')
    for number, count in enumerate(counts):
        x = left + number * step + 14 * (number > 0)
        height = max(count * scale, 1) if count else 0
        parts.append(
            f'<rect x="{x:.1f}" y="{base - height:.1f}" width="{step - 1:.1f}" height="{height:.1f}" '
            f'fill="{BLUE if number else ORANGE}"><title>{bin_name(width, number)}: {count:,}</title></rect>'
        )
        if number % ceil(len(counts) / 7) == 0:
            place, label = (x + step, f"{float(width * number):g}") if number else (x + step / 2, "= 0")
            parts.append(f'<text x="{place:.1f}" y="{base + 14}" text-anchor="middle">{label}</text>')
    parts.append(f'<text x="215" y="{base + 32}" text-anchor="middle">{escape(name)}</text>')
    return _svg(400, base + 38, f"Certificates by {name}", "\n".join(parts))
