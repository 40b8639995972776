"""Double counting: no matrix is missing.

Let F_d be the number of admissible sets of d columns on labelled rows. Such a set stays admissible when a
column is removed, so counting the pairs (set, one of its columns) gives d·F_d = the number of pairs
(admissible set of d - 1 columns, valid new column). If the list for d - 1 columns is complete, it gives the
right side. A list of admissible, pairwise non-isomorphic matrices with d columns stands for at most F_d sets,
and for all of them only if it is complete. The induction starts at the matrix without columns.
"""

from collections.abc import Mapping

from nashcore_cli.audit.survey import Level
from nashcore_cli.errors import FalseClaim


def check_identity(levels: Mapping[int, Level], place: object) -> None:
    for columns in range(1, max(levels) + 1):
        listed, due = columns * levels[columns].labelled, levels[columns - 1].extensions
        if listed != due:
            fault = "a matrix is missing" if listed < due else "there are too many matrices"
            raise FalseClaim(
                f"{place}: {columns} columns: {fault}: double counting gives {listed:,} from this level "
                f"and {due:,} from the one below"
            )
