"""Core committees for approval elections, with certificates.

>>> from nashcore_cli.elections import check_committee, elect
>>> ballots = [{"a", "b"}, {"a", "b"}, {"c"}, {"c"}]
>>> elect(ballots, 2).committee
('a', 'c')
>>> check_committee(ballots, ["a", "b"]).deviation
('c',)

Names load on first use, so that verifying a result imports no solver.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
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
