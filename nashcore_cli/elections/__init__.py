"""Core committees for approval elections, with certificates.

>>> from nashcore_cli.elections import check_committee, elect
>>> ballots = [{"a", "b"}, {"a", "b"}, {"c"}, {"c"}]
>>> elect(ballots, 2).committee
('a', 'c')
>>> check_committee(ballots, ["a", "b"]).deviation
('c',)

The names that this package exports are its public interface. They load on first use, so that verifying a
result imports no solver.

An election passes through the parts from top to bottom, and each part imports only those above it.

    model.py      what an election is
    exact/        the checks that a verdict rests on
    notes.py      the wording of everything that a user is told beside a result
    inputs/       from files and Python values to an election
    results/      what a rule or a check returns
    search/       floats and solvers that propose evidence
    properties/   is this committee in the core?
    rules/        elect a committee
    saved/        write a result as JSON, and verify one
    output/       words, tables and pages
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from nashcore_cli.elections.inputs.costs import selected as selected
    from nashcore_cli.elections.inputs.files import read_election as read_election
    from nashcore_cli.elections.inputs.profiles import from_ballots as from_ballots
    from nashcore_cli.elections.inputs.profiles import from_profile as from_profile
    from nashcore_cli.elections.model import Election as Election
    from nashcore_cli.elections.output.committee_page import to_html as to_html
    from nashcore_cli.elections.properties.core import check_committee as check_committee
    from nashcore_cli.elections.properties.pav import in_discrete_nash_core as in_discrete_nash_core
    from nashcore_cli.elections.properties.pav import pav_score as pav_score
    from nashcore_cli.elections.results.result import Result as Result
    from nashcore_cli.elections.rules.fractional.nash import FractionalResult as FractionalResult
    from nashcore_cli.elections.rules.fractional.nash import elect_fractional as elect_fractional
    from nashcore_cli.elections.rules.methods import elect as elect
    from nashcore_cli.elections.rules.rounding.floors import round_floors as round_floors
    from nashcore_cli.elections.saved.documents import to_document as to_document
    from nashcore_cli.elections.saved.verification import Verified as Verified
    from nashcore_cli.elections.saved.verification import read_result as read_result
    from nashcore_cli.elections.saved.verification import verify as verify

_MODULES = {
    "Election": "model",
    "FractionalResult": "rules.fractional.nash",
    "Result": "results.result",
    "Verified": "saved.verification",
    "check_committee": "properties.core",
    "elect": "rules.methods",
    "elect_fractional": "rules.fractional.nash",
    "from_ballots": "inputs.profiles",
    "from_profile": "inputs.profiles",
    "in_discrete_nash_core": "properties.pav",
    "pav_score": "properties.pav",
    "read_election": "inputs.files",
    "read_result": "saved.verification",
    "round_floors": "rules.rounding.floors",
    "selected": "inputs.costs",
    "to_document": "saved.documents",
    "to_html": "output.committee_page",
    "verify": "saved.verification",
}

if not TYPE_CHECKING:
    __all__ = list(_MODULES)

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)

    def __dir__():
        return __all__
