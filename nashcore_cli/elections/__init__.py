"""Core committees for approval elections, with certificates.

>>> from nashcore_cli.elections import check_committee, elect
>>> ballots = [{"a", "b"}, {"a", "b"}, {"c"}, {"c"}]
>>> elect(ballots, 2).committee
('a', 'c')
>>> check_committee(ballots, ["a", "b"]).deviation
('c',)

Read it in this order. The first two are trusted; all that follows only proposes to them, or shows results.

1. `model`: an election, and a budget. `readers/`, `profiles` and `values` make one from files and from Python
   values, `quantities` reads their numbers, and `naming` finds a candidate by id or name.
2. `exact/`: the claim, and the check of each certificate. `verification` takes a saved result there.
3. Electing, from `methods`. `weak` is the local search for k seats, and `budgets/` that with costs.
   `electing/` has the Droop quota and ties. All search on the arrays of `sparse`.
4. Deciding a given committee, from `membership`. It tries weights, the greedy search of `blocking`, the LP
   of `payments`, the tree of `deciding/`, and last the model of `blocking`, which `cpsat` runs.
5. The fractional Nash core, from `fractional`: first `reduction`, then `interior`. `recompute` rechecks a
   saved one. `rounding` makes a committee of it for at most eight voters, by the cases of `branches`.
6. Two tools of the paper that stand alone: `floors` rounds any fractional committee, and `pav` scores one.
7. Output: `result` is the value, `documents` its JSON, `summary` its words, and `page` its chart.
   `presenting/` has the words for costs, the page of an audit, and the table of many results.

Names load on first use, so that verifying a result imports no solver.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from nashcore_cli.elections.budgets.costs import selected as selected
    from nashcore_cli.elections.documents import to_document as to_document
    from nashcore_cli.elections.floors import round_floors as round_floors
    from nashcore_cli.elections.fractional import FractionalResult as FractionalResult
    from nashcore_cli.elections.fractional import elect_fractional as elect_fractional
    from nashcore_cli.elections.membership import check_committee as check_committee
    from nashcore_cli.elections.methods import elect as elect
    from nashcore_cli.elections.model import Election as Election
    from nashcore_cli.elections.page import to_html as to_html
    from nashcore_cli.elections.pav import in_discrete_nash_core as in_discrete_nash_core
    from nashcore_cli.elections.pav import pav_score as pav_score
    from nashcore_cli.elections.profiles import from_ballots as from_ballots
    from nashcore_cli.elections.profiles import from_profile as from_profile
    from nashcore_cli.elections.readers import read_election as read_election
    from nashcore_cli.elections.result import Result as Result
    from nashcore_cli.elections.verification import Verified as Verified
    from nashcore_cli.elections.verification import read_result as read_result
    from nashcore_cli.elections.verification import verify as verify

_MODULES = {
    "Election": "model",
    "FractionalResult": "fractional",
    "Result": "result",
    "Verified": "verification",
    "check_committee": "membership",
    "elect": "methods",
    "elect_fractional": "fractional",
    "from_ballots": "profiles",
    "from_profile": "profiles",
    "in_discrete_nash_core": "pav",
    "pav_score": "pav",
    "read_election": "readers",
    "read_result": "verification",
    "round_floors": "floors",
    "selected": "budgets.costs",
    "to_document": "documents",
    "to_html": "page",
    "verify": "verification",
}

if not TYPE_CHECKING:
    __all__ = list(_MODULES)

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)

    def __dir__():
        return __all__
