"""Elections from Python values: lists of sets, and abcvoting's profiles."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Protocol, runtime_checkable

from nashcore_cli.elections.model import Election, Tally, quoted
from nashcore_cli.elections.quantities import Quantity, natural_order, rational
from nashcore_cli.errors import BadInput


@runtime_checkable
class Profile(Protocol):
    """What is used of `abcvoting.preferences.Profile`. Its voters have `approved` and `weight`."""

    cand_names: Sequence[str]

    def __iter__(self) -> Any: ...


ElectionLike = Election | Profile | Iterable[Iterable[object]]


def from_ballots(
    ballots: Iterable[Iterable[object]],
    *,
    weights: Sequence[Quantity] | None = None,
    candidates: Iterable[object] | None = None,
    capacities: int | Mapping[str, int] = 1,
) -> Election:
    """An election from one collection of candidates a voter. A candidate's id is its `str`.

    List `candidates` to fix their order, or to include some that nobody approves.
    """
    approved = []
    for voter, ballot in enumerate(ballots, 1):
        if isinstance(ballot, str | bytes) or not isinstance(ballot, Iterable):
            raise BadInput(f"ballot {voter}: {quoted(ballot)} is not a set or list of candidates")
        approved.append({str(candidate) for candidate in ballot})
    if weights is not None and len(weights) != len(approved):
        raise BadInput(f"weights: there are {len(weights)} for {len(approved)} ballots")
    tally = Tally("the election")
    for candidate in sorted(set().union(*approved), key=natural_order) if candidates is None else candidates:
        tally.add_candidate(str(candidate), "", "candidates")
    for voter, ids in enumerate(approved, 1):
        if unknown := ids - tally.places.keys():
            raise BadInput(f"ballot {voter}: {quoted(min(unknown))} is not a candidate")
        weight = 1 if weights is None else rational(weights[voter - 1], "the weight", f"ballot {voter}")
        tally.add_ballot([tally.places[candidate] for candidate in ids], weight)
    return tally.election().with_capacities(capacities)


def from_profile(profile: Profile) -> Election:
    """An election from an abcvoting profile. The ids are its candidate numbers, "0" and up."""
    voters = list(profile)
    election = from_ballots(
        [voter.approved for voter in voters],
        weights=[voter.weight for voter in voters],
        candidates=range(len(profile.cand_names)),
    )
    return replace(election, names=tuple(map(str, profile.cand_names)))


def as_election(election: ElectionLike) -> Election:
    if isinstance(election, Election):
        return election
    return from_profile(election) if isinstance(election, Profile) else from_ballots(election)
