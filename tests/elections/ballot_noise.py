"""What real exports add to a table without changing its votes. Each noise says whether it applied."""

from ballot_writers import HEADINGS


def _header(written):
    """The place of the header among the rows, if it heads columns."""
    line = written.options.get("header")
    return line - 1 if line and len(written.rows[line - 1]) > 1 else None


def _voting(written):
    first, last = map(int, written.options["columns"].split("-"))
    return range(first - 1, last)


def _ballots(written):
    """The rows below the header, without a row of totals."""
    return [row for row in written.rows[_header(written) + 1 :] if row and row[0] not in HEADINGS["total"]]


def placeholders(chance, written):
    if written.options.get("layout") not in ("cell", "choices") or _header(written) is None:
        return False
    filler = chance.choice(["$UNDERVOTE", "undervote", "(blank)", "No answer", "N/A", "skipped"])
    for row in _ballots(written):
        for place in _voting(written):
            row[place] = row[place] or filler
    return True


def printed(chance, written):
    if written.options.get("layout") != "choices" or written.noise:
        return False
    form = chance.choice(["{{{!r}}}", "[{!r}]", "frozenset({{{!r}}})"])
    for row in _ballots(written):
        for place in _voting(written):
            row[place] = row[place] and form.format(row[place])
    return True


def continued(chance, written):
    voters = [row[0] for row in written.rows[1:] if row]
    runs = sum(map(str.__ne__, voters, ["", *voters]))
    if (
        written.options.get("layout") != "pairs"
        or runs != len(set(voters))
        or written.options["columns"] != "2-2"
    ):
        return False
    for row, above in zip(written.rows[1:], ["", *voters]):
        row[0] *= row[0] != above
    return True


def changed_vote(chance, written):
    """One voter has an earlier row, with the votes of another."""
    if _header(written) is None or written.options["layout"] == "pairs":
        return False
    header, rows = written.rows[_header(written)], _ballots(written)
    if not {"voter", "Email Address", "E-Mail"} & set(header) or set(HEADINGS["id"] + HEADINGS["time"]) & set(
        header
    ):
        return False
    if len(rows) < 5 or len(rows) < len(written.rows) - _header(written) - 1:
        return False
    earlier = [rows[0][place] if place in _voting(written) else cell for place, cell in enumerate(rows[-1])]
    written.rows.insert(_header(written) + 2, earlier)
    return True


def second_header(chance, written):
    if (
        written.options.get("layout") != "marks"
        or _voting(written)[0] == 0
        or "approve" not in written.options
    ):
        return False
    width = len(written.rows[_header(written)])
    cells = chance.choice([[f"1{c}:30" for c in range(10)], [f"List of the {c} party" for c in "ABCDEFGHIJ"]])
    row = ["to", *(cells[place % 10] * (place in _voting(written)) for place in range(1, width))]
    written.rows.insert(_header(written) + 1, row)
    return True


def rule(chance, written):
    if _header(written) is None:
        return False
    row = [chance.choice(["---", "--------", ":---:"])] * len(written.rows[_header(written)])
    written.rows.insert(_header(written) + 1, row)
    return True


def footer(chance, written):
    if written.options.get("layout") == "transposed":
        return False
    if written.votes[frozenset()] or written.rows[-1][0] in HEADINGS["total"]:
        return False
    written.rows += [
        [],
        [chance.choice(["Exported on 4 May 2026 by the secretary", "Checked by: the two tellers"])],
    ]
    return True


NOISES = [placeholders, printed, continued, changed_vote, second_header, rule, footer]
