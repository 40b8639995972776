"""Random elections, written in each layout as people and their tools would."""

import csv
import io
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction

from workbook_writers import WORKBOOKS

NAMES = [
    ["Quince", "Medlar", "Damson", "Sloe", "Rowan", "Mulberry", "Walnut"],
    ["New bridge", "Youth club", "Solar roof", "Bus lane", "Night market", "Skate park", "Dog run"],
    ["Zoë Åberg", "Ngọc Trần", "Łucja Żak", "Seán O'Hara", "Íris Løken", "José Peña", "Çağla Öz"],
    ["Гора", "Река", "Озеро", "Поле", "Берег", "Роща", "Луг"],
    ["图书馆", "公园", "体育场", "剧院", "市场", "学校", "医院"],
    ["c1", "c2", "c3", "c4", "c5", "c6", "c7"],
    list("ABCDEFG"),
]
PEOPLE = [
    f"{first}{last}"
    for last in ("", "sen", "ova")
    for first in ["Abe", "Bex", "Cal", "Dov", "Edi", "Fia", "Gus", "Hal", "Ivo", "Jun"]
]
MARKS = [
    *[("1", "0"), ("1", ""), ("x", ""), ("X", "-"), ("Y", "N"), ("Yes", "No"), ("TRUE", "FALSE"), ("OK", "")],
    *[("Ja", "Nein"), ("Sí", "No"), ("✓", "✗"), ("✔", "x"), ("Да", "Нет"), ("○", "×"), ("1.0", "0.0")],
    *[
        ("Agree", "Disagree"),
        ("ndiyo", "hapana"),
        ("bai", "ez"),
        ("v", ""),
        ("1", "2"),
        ("1", "-1"),
        ("5", "0"),
    ],
]
# Each ends in words of languages that the reader does not know.
HEADINGS = {
    "voter": ["voter", "Name", "Member", "Teilnehmer", "Участник", "", "Mpiga kura", "Hautesle"],
    "id": ["ID", "Response ID", "Nr.", "#", "Kitambulisho"],
    "time": ["Timestamp", "Horodateur", "Submitted at", "Muda", "Ordua"],
    "mail": ["Email Address", "E-Mail", "Barua pepe"],
    "remark": ["Comments", "Any other thoughts?", "Bemerkung", "Maoni", "Iruzkinak"],
    "weight": ["weight", "Count", "Gewicht", "Shares", "Uzito"],
    "vote": [
        "vote",
        "Approvals",
        "What should we build?",
        "Auswahl",
        "Que choisissez-vous ?",
        "Kura",
        "Aukerak",
    ],
    "choice": ["Choice {}", "choice_{}", "Wahl {}", "{}. Wunsch", "Chaguo {}"],
    "candidate": ["candidate", "Project", "Kandidat", "Mgombea"],
    "total": ["Total", "Count", "Summe", "Jumla"],
}
REMARKS = ["", "", "", "", "Thanks!", "late, sorry", "see you; bye", "no", "two\nlines", 'the "big" one']
TITLES = [["Spring vote"], ["https://example.org/poll/7"], ["Exported", "2026-04-01"], []]


@dataclass
class Written:
    rows: list
    votes: Counter  # of frozensets of names
    options: dict = field(default_factory=dict)  # those that say everything about the layout
    noise: list = field(default_factory=list)  # what was done to the rows afterwards


def _election(chance, names):
    density, voters = chance.choice([0.25, 0.5]), chance.choice([3, 5, 8, 8, 14, 30])
    ballots = [[name for name in names if chance.random() < density] for _ in range(voters)]
    if chance.random() < 0.7:
        ballots = [ballot or [chance.choice(names)] for ballot in ballots]
    ballots[-1] = ballots[-1] or names[:2]
    return ballots


def _beside(chance, voters, weighted=True):
    """Columns before and after the votes, as (kind, heading, cells), and the voters' weights."""
    weights, first = [1] * voters, chance.choice([0, 1, 101])
    cells = {
        "id": [str(first + v) for v in range(voters)],
        "time": [
            chance.choice(["2026-04-0{} 9:1{}:00"]).format(1 + v // 20, v // 2 % 10) for v in range(voters)
        ],
        "voter": PEOPLE[:voters],
        "mail": [f"{name.lower()}@example.org" for name in PEOPLE[:voters]],
        "remark": [chance.choice(REMARKS) for _ in range(voters)],
    }
    kinds = [kind for kind in cells if chance.random() < 0.45]
    if weighted and chance.random() < 0.2:
        weights = [chance.choice([1, 2, 3, 12, 250]) for _ in range(voters - 1)] + [40]
        cells["weight"] = list(map(str, weights))
        kinds.append("weight")
    columns = [(kind, chance.choice(HEADINGS[kind]), cells[kind]) for kind in kinds]
    columns = [(kind, heading or "Name" * (place > 0), c) for place, (kind, heading, c) in enumerate(columns)]
    after = [column for column in columns if column[0] == "remark" or (column[0] == "weight" and voters % 2)]
    return [column for column in columns if column not in after], after, weights


def _framed(chance, ballots, headings, cells, totals=None, **options):
    before, after, weights = _beside(chance, len(ballots))
    columns = [*before, *(("votes", heading, c) for heading, c in zip(headings, zip(*cells))), *after]
    titles = TITLES[: chance.choice([0, 0, 0, 1, 2, 4])]
    rows = [*titles, [heading for _, heading, _ in columns], *map(list, zip(*(c for _, _, c in columns)))]
    if totals and before and before[0][0] != "weight" and chance.random() < 0.3:
        rows.append([chance.choice(HEADINGS["total"]), *[""] * (len(before) - 1), *map(str, totals)])
    kinds = [kind for kind, _, _ in columns]
    options |= {
        "header": len(titles) + 1,
        "columns": f"{len(before) + 1}-{len(before) + len(headings)}",
        "weight_column": kinds.index("weight") + 1 if "weight" in kinds else "none",
        "blank_rows": "count",
    }
    return Written(rows, _votes(ballots, weights), options)


def _votes(ballots, weights):
    votes = Counter()
    for ballot, weight in zip(ballots, weights):
        votes[frozenset(ballot)] += weight
    return votes


def marks(chance, names):
    ballots, (yes, no) = _election(chance, names), chance.choice(MARKS)
    cells = [[yes if name in ballot else no for name in names] for ballot in ballots]
    totals = [sum(name in ballot for ballot in ballots) for name in names]
    return _framed(chance, ballots, names, cells, max(totals) > 5 and totals, layout="marks", approve=yes)


def scores(chance, names):
    ballots = _election(chance, names)
    cells = [[str(chance.randint(2, 5) * (name in ballot)) for name in names] for ballot in ballots]
    return _framed(chance, ballots, names, cells, layout="marks", approve=">0")


def echoes(chance, names):
    ballots = _election(chance, names)
    cells = [[name * (name in ballot) for name in names] for ballot in ballots]
    return _framed(chance, ballots, names, cells, layout="marks")


def cell(chance, names):
    ballots, joint = _election(chance, names), chance.choice([";", "; ", ", ", ",", "|", "\n", " / "])
    end = ";" * (joint == ";" and chance.random() < 0.5)
    cells = [[joint.join(ballot) + end * bool(ballot)] for ballot in ballots]
    heading = chance.choice(HEADINGS["vote"])
    return _framed(chance, ballots, [heading], cells, layout="cell", list_separator=joint.strip(" "))


def choices(chance, names):
    ballots, heading = _election(chance, names), chance.choice(HEADINGS["choice"])
    width = max(2, *map(len, ballots))
    cells = [chance.sample(ballot, len(ballot)) + [""] * (width - len(ballot)) for ballot in ballots]
    return _framed(chance, ballots, [heading.format(c + 1) for c in range(width)], cells, layout="choices")


def pairs(chance, names):
    ballots, valued = [ballot for ballot in _election(chance, names) if ballot], chance.random() < 0.4
    yes, no = chance.choice(MARKS)
    voters = chance.choice(
        [PEOPLE, [str(7 + 3 * v) for v in range(30)], [f"{p}@example.org" for p in PEOPLE]]
    )
    rows = [
        [voter, name, *[yes if name in ballot else no] * valued]
        for voter, ballot in zip(voters, ballots)
        for name in names
        if valued or name in ballot
    ]
    if chance.random() < 0.3:
        chance.shuffle(rows)
    header = [chance.choice(HEADINGS["voter"]) or "user_id", chance.choice(HEADINGS["candidate"])]
    options = {"layout": "pairs", "header": 1, "voter_column": 1, "columns": f"2-{2 + valued}"}
    header += [chance.choice(["vote", "value", "Jibu"])] * valued
    return Written(
        [header, *rows], Counter(map(frozenset, ballots)), options | ({"approve": yes} if valued else {})
    )


def transposed(chance, names):
    ballots, (yes, no) = _election(chance, names), chance.choice(MARKS)
    ballots += [names[:1]] * (len(names) + 2 - len(ballots))  # with fewer voters, nothing shows the direction
    ballots += [names[-1:]] * (5 - len(ballots))
    corner = chance.choice([*HEADINGS["candidate"], ""])
    voters = chance.choice([PEOPLE, [f"Voter {v + 1}" for v in range(30)]])[: len(ballots)]
    rows = [[corner, *voters], *([name, *(yes if name in b else no for b in ballots)] for name in names)]
    return Written(rows, Counter(map(frozenset, ballots)), {"layout": "transposed", "approve": yes})


def lists(chance, names):
    ballots = _election(chance, names)
    return Written(
        [ballot or ["-"] for ballot in ballots], Counter(map(frozenset, ballots)), {"format": "lists"}
    )


def counted(chance, names):
    ballots = [ballot for ballot in _election(chance, names) if ballot]
    weights, sign = [chance.choice([1, 2, 7, 40, 311]) for _ in ballots], chance.choice([": ", " x ", None])
    rows = [[f"{w}{sign}{b[0]}", *b[1:]] if sign else [str(w), *b] for b, w in zip(ballots, weights)]
    return Written(rows, _votes(ballots, weights), {"weight_column": 1, "header": 0})


def labelled(chance, names):
    ballots = _election(chance, names)
    ballots += [names[:2]] * 2
    rows = [[voter, *ballot] for voter, ballot in zip([*PEOPLE, "Kit", "Lev"], ballots)]
    return Written(rows, Counter(map(frozenset, ballots)), {"voter_column": 1, "header": 0})


LAYOUTS = [marks, scores, echoes, cell, choices, pairs, transposed, lists, counted, labelled]


def write(layout, chance, folder, noises=()):
    """The file, what it holds, and the options that its encoding and separator need at most."""
    names = chance.choice(NAMES)[: chance.randint(2, 7)]
    written, separator = layout(chance, names), chance.choice(",,;\t|")
    for noise in noises:
        if noise(chance, written):
            written.noise.append(noise.__name__)
    if chance.random() < 0.15 and layout not in (lists, counted):
        path = folder / f"votes.{chance.choice(list(WORKBOOKS))}"
        rows = [[int(cell) if cell.isdecimal() else cell or None for cell in row] for row in written.rows]
        path.write_bytes(WORKBOOKS[path.suffix[1:]](rows))
        return path, written
    text, path = io.StringIO(), folder / "votes.csv"
    quoting = csv.QUOTE_ALL if chance.random() < 0.3 else csv.QUOTE_MINIMAL
    width = max(map(len, written.rows)) * (chance.random() < 0.3)
    writer = csv.writer(
        text, delimiter=separator, quoting=quoting, lineterminator=chance.choice(["\n", "\r\n"])
    )
    writer.writerows(row + [""] * (width - len(row)) for row in written.rows)
    path.write_bytes(text.getvalue().encode(chance.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16"])))
    written.options["separator"] = separator
    return path, written


def votes_of(election):
    return Counter(
        {
            frozenset(election.names[c] for c in ballot): Fraction(count, election.scale)
            for ballot, count in zip(election.ballots, election.counts)
        }
    )
