"""Notes: what a user should know about a reading or a result, although nothing failed.

>>> note = Kind.TOTALS_ROW(line=9)
>>> note, note.kind.name, note.facts
('line 9 is read as totals, and not as a ballot', 'TOTALS_ROW', {'line': 9})

Every note is worded here and nowhere else. Code that needs to know what a note says looks at its kind and
its facts, and never at its text. A note is also a string, because that is how elections, results and saved
documents give their notes to programs.
"""

from collections.abc import Iterable, Sequence
from enum import Enum, unique

LISTED = 8  # so many entries of a list are named


class Note(str):
    kind: "Kind"
    facts: dict[str, object]


def listing(candidates: Sequence[str]) -> str:
    """Name the first few, and count the others."""
    more = f" and {len(candidates) - LISTED:,} more" if len(candidates) > LISTED else ""
    return ", ".join(candidates[:LISTED]) + more


@unique
class Kind(Enum):
    """The kinds of notes, each with its wording. Call one with its facts to get the note."""

    # How a table was read
    NO_SEPARATOR = "no separator was found, so each line is one cell (--separator)"
    SPACES_SEPARATE = "spaces are read as separating candidates (--separator)"
    LIST_SEPARATOR = "{joints} separates the choices in a cell (--list-separator)"
    TITLE = "{text} and what else is above line {line} is a title"
    HEADING = "line {line}, {text}, is read as a header (--header)"
    NO_HEADER = "the table has no header row, so the candidates are numbered from 1"
    FIRST_ROW_IS_BALLOT = "line {line} is read as a ballot (--header)"
    TOTALS_ROW = "line {line} is read as totals, and not as a ballot"
    BLANK_LINES = "blank lines are skipped; write - for an empty ballot (--blank-rows)"
    WEIGHT_COLUMN = "the column {column} is read as the voters' weights (--weight-column)"
    IGNORED_COLUMNS = "these columns are ignored: {columns} (--columns)"
    COUNTS_IN_CELLS = "a count like x3 beside a list is read as so many voters"
    NAMESAKES = "two rows with different ids have the same name, and both count (--repeats)"
    REPEATS = "only a voter's {which} vote counts, {order}; these lines are left out: {lines}"
    NUMBER_TWICE = "{number} is in the column {column} more than once, and each row counts (--repeats)"
    UNLIKE_NAME = "{name} is read as a candidate, though it is unlike the others (--blank)"
    ONLY_SUPPORTERS = "this layout cannot show a voter who approves nobody"
    HIDDEN = "these {what} are hidden in the workbook, and are read like the others: {which}"
    ALL_VALUES_APPROVE = "these values approve: {approving}"
    SOME_VALUES_APPROVE = "these values approve: {approving}; these do not: {others}"
    RANKED_COLUMNS = "every candidate that a ballot ranks is read as approved (--ranks)"

    # How a table was read literally
    LITERAL_HEADER = "line {line} is read as a header"
    LITERAL_BALLOT = "line {line} is read as a ballot; if it is a title or a header, start it with #"
    LITERAL_VOTERS = "the first column, {column}, is read as naming the voters"
    LITERAL_WEIGHTS = "the column {column} is read as the voters' weights"
    LITERAL_EMPTY_ROWS = "rows with no marks at all are skipped; write 0s for an empty ballot"
    LITERAL_BLANK_LINES = "blank lines are skipped; write - for an empty ballot"

    # How the other formats were read
    ALL_RANKS = "the ballots are rankings: every candidate that a ballot ranks counts as approved (--ranks)"
    FIRST_RANKS = (
        "the ballots are rankings: the first {ranks} of a ballot's ranks count as approved (--ranks)"
    )
    FIRST_RANKS_WITH_TIES = (
        "the ballots are rankings: the first {ranks} of a ballot's ranks, with ties, count as approved"
        " (--ranks)"
    )
    FIRST_CATEGORIES = "the first {approved} of {categories} categories count as approved (--categories)"
    FIRST_CATEGORY = "a ballot's first category or rank counts as approved"
    POSITIVE_SCORES = "the ballots give scores: every score above 0 counts as approved (--approve)"
    UNKNOWN_SETTING = "line {line}, {text}, is a setting for another counting rule, and is ignored"
    NO_TITLE = "no title follows the names, so check that {name} is a candidate"
    UNDECLARED = "these names are not among the stated candidates, and are left out: {names}"
    WEIGHTS_NOT_ALLOWED = "weights like ^2 are ignored, since the file does not say `#/Weight Allowed: true`"
    SEPARATOR_IN_CELL = "line {line} has a {separator} too many, which is read as part of the {column}"
    STAKES_UNUSED = "each voter counts once, though {file} may hold their stakes (--weights)"
    WITHDRAWN_CANDIDATE = "{name} has withdrawn, and is left out"
    WITHDRAWN_PROJECT = "project {project} is marked as withdrawn"
    WITHDRAWN_FROM_MEAN = (
        "project {project} is marked as withdrawn: it stays a candidate, but its cost is left out of the mean"
    )
    PABULIB_WEIGHTS = "the column `weight` of VOTES is ignored: each row counts as one voter"
    DECIMAL_POINT = "a point is a decimal point, so {text} on line {line} is not read as {other}"
    POINTS_APPROVE = "the vote type is {type}: every project with positive points is read as approved"
    LISTED_APPROVE = "the vote type is {type}: every project that a ballot lists is read as approved"
    ORDINAL_APPROVE = (
        "the vote type is {type}: every project that a ballot ranks is read as approved (--ranks)"
    )
    VOTER_TWICE = "a voter_id has more than one row, and each row counts as a voter: voter {voters}"
    THRESHOLD_UNUSED = (
        "the file states a threshold of {threshold} (min_project_score_threshold), which is not"
        " applied; projects below it: {projects} (--threshold file)"
    )
    NO_THRESHOLD = "the file states no threshold, so none is applied"
    EXCLUDED = "these can be neither elected nor proposed by a group: {candidates}"
    SEEMS_WITHDRAWN = "{name} counts as a candidate, though the name tells of a withdrawal (--exclude)"
    ON_NO_BALLOT = "these projects are in the table of costs, but on no ballot: {projects}"

    # The question that was asked
    IMPLIED_SIZE = "k = {k} is {origin}"
    EMPTY_SEATS = "the committee fills only {members} of the k = {k} seats"
    ODD_SELECTION = "`selected` is none of 0, 1, 2 and 3 for {projects}: counted as not funded"
    OTHER_MONEY = (
        "paid from other money than the budget, and counted as funded (`selected` is 2 or 3): {projects}"
    )
    FUNDED_THOUGH_EXCLUDED = "these are excluded but in the outcome, so their voters have them: {candidates}"
    FREE_PROJECTS = "these projects cost nothing, so any group can have them: {projects}"
    DEAR_PROJECTS = "these projects cost more than the budget, so no group can fund them: {projects}"
    OVER_BUDGET = "the outcome costs {spent}, which is over the budget of {budget}; it is judged all the same"
    COSTS_IGNORED = (
        "the committee costs {spent}, which is over the budget of {budget}; --costs takes the costs into"
        " account"
    )

    # The answer
    NO_VERDICT = "{cause}"
    DECISIVE_TIE = "the order of the candidates decided between tied ones: for {won}, and against {lost}"
    UNWANTED_PROJECTS = "what was left also funds projects that nobody approves: {projects}"
    RESTS_ON_FREE = (
        "the group's choice rests on {projects}, at no cost; give a withdrawn project a cost above the budget"
    )
    RESTS_BELOW_THRESHOLD = (
        "the verdict rests on {projects}, below the file's threshold of {threshold}; {without}"
        " (--threshold file)"
    )
    FUNDS_BELOW_THRESHOLD = (
        "the outcome funds {projects}, below the file's threshold of {threshold} (--threshold file)"
    )
    BY_VOTES = (
        "this is the outcome by votes: it is in the core, and voters prefer it to the search's own by"
        " {gain} to {loss}"
    )
    COMPARISON_CUT = (
        "time ran out in the comparison with the outcome by votes, so a longer run may give another outcome"
    )
    UNSPENT_NOTHING_LEFT = (
        "{left} of the budget stays unspent, because every project that can be funded is funded"
    )
    UNSPENT_NOTHING_FITS = (
        "{left} of the budget stays unspent, because the cheapest project that is left costs {cheapest}"
    )
    VOTES_REJECTED = "counting votes would spend {spent}, but {reason}"
    FELL_BACK = "the search by weights gave up, so the rule of payments found this outcome"
    REDUCTION = (
        "Assumption 1 fails: {voters:,.15g} of the voters can afford all that they approve (seats: {seats});"
        " they get it, and the others share the rest (seats: {rest})"
    )

    def __call__(self, **facts: object) -> Note:
        note = Note(self.value.format(**facts))
        note.kind, note.facts = self, facts
        return note


def is_kind(note: str, kind: Kind) -> bool:
    return isinstance(note, Note) and note.kind is kind


def for_costs(notes: Iterable[str]) -> tuple[str, ...]:
    """Return the notes as they read when costs count, so that the mean cost plays no part."""
    return tuple(
        Kind.WITHDRAWN_PROJECT(**note.facts)
        if isinstance(note, Note) and note.kind is Kind.WITHDRAWN_FROM_MEAN
        else note
        for note in notes
    )
