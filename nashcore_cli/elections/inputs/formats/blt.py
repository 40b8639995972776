"""BLT: the numbers of candidates and seats, weighted rankings that end in 0, a lone 0, and the names."""

import re

from nashcore_cli.elections.inputs.parsing.numbers import number, whole
from nashcore_cli.elections.model import MAX_CANDIDATES, Election, Tally, quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.errors import BadInput

_NAME = re.compile(r'"((?:[^"]|"")*+)"')
_LABEL = re.compile(r"^\([^()]*+\)")


def _ranking(fields: list[str], candidates: int, where: str) -> list[list[int]]:
    """The ranks, each with its tied candidates. A `-` is a rank that was left out."""
    if len(fields) < 2 or fields[-1] != "0":
        raise BadInput(f"{where}: a ballot is a weight, the ranked candidates, and a closing 0")
    ranks = [
        [whole(c, "a candidate", where) for c in rank.split("=")] for rank in fields[1:-1] if rank != "-"
    ]
    for candidate in (c for rank in ranks for c in rank if not 1 <= c <= candidates):
        raise BadInput(f"{where}: a vote for the unknown candidate {candidate}")
    return ranks


def _names(lines: list[tuple[str, str]], candidates: int, end: str) -> list[str]:
    """The names, quoted or one a line. A title, and perhaps a source and a comment, may follow them."""
    names = []
    for line, where in lines:
        if not line.startswith('"'):
            if re.fullmatch(r"[0-9 =.-]+ 0", line):
                raise BadInput(f"{where}: a ballot stands after the 0 that ends them")
            names.append(line)
        elif (rest := _NAME.sub("", line).strip()) and not rest.startswith("#"):
            names.append(line.strip('"') if line.count('"') % 2 == 0 else "")
            if not names[-1]:
                raise BadInput(f"{where}: the quotes of {quoted(line)} are not closed")
        else:
            names += [name.replace('""', '"') for name in _NAME.findall(line)]
    if len(names) < candidates:
        raise BadInput(f"{end}: there are {len(names)} names for {candidates} candidates")
    return names[:candidates]


def read_blt(text: str, source: str, top: int | None = None) -> Election:
    """The first `top` ranks, by default all, count as approved."""
    numbered = enumerate(map(str.strip, text.split("\n")), 1)
    lines = [(line, f"{source}:{place}") for place, line in numbered if line and not line.startswith("#")]
    rows = [_LABEL.sub("", line.partition("#")[0]).split() for line, _ in lines]
    if not rows or len(rows[0]) != 2:
        raise BadInput(f"{lines[0][1] if lines else source}: expected the numbers of candidates and seats")
    candidates, seats = (whole(field, "the count", lines[0][1]) for field in rows[0])
    if candidates > MAX_CANDIDATES:
        raise BadInput(f"{lines[0][1]}: there are more candidates than the limit of {MAX_CANDIDATES:,}")
    if ["0"] not in rows:
        raise BadInput(f"{lines[-1][1]}: the file ends without the line 0 that closes the ballots")
    start, end, withdrawn = 1, rows.index(["0"]), set()
    while rows[start] and all(re.fullmatch(r"-[0-9]+", field) for field in rows[start]):
        numbers = [field[1:] for field in rows[start]]
        withdrawn |= {c for (c,) in _ranking(["1", *numbers, "0"], candidates, lines[start][1])}
        start += 1
    tally = Tally(source)
    for candidate, name in enumerate(_names(lines[end + 1 :], candidates, lines[-1][1]), 1):
        if candidate in withdrawn:
            tally.notes.append(Kind.WITHDRAWN_CANDIDATE(name=quoted(name)))
        else:
            tally.add_candidate(str(candidate), name.strip(), lines[end][1])
    for fields, (_, where) in zip(rows[start:end], lines[start:end]):
        ranks = ([c for c in rank if c not in withdrawn] for rank in _ranking(fields, candidates, where))
        approved = [tally.places[str(c)] for rank in list(filter(None, ranks))[:top] for c in rank]
        tally.add_ballot(approved, number(fields[0], "the weight", where))
    tally.notes.append(Kind.FIRST_RANKS(ranks=top) if top else Kind.ALL_RANKS())
    return tally.election(seats, f"the number of seats on line {lines[0][1].rpartition(':')[2]}")
