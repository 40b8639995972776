"""Elections from Python values, and from the objects of abcvoting, pabutools and preflibtools.

Those packages are never imported: an object is known by its attributes.
"""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from fractions import Fraction
from os import PathLike
from typing import Any, Protocol, runtime_checkable

from nashcore_cli.elections.inputs.parsing.numbers import Quantity, natural_order, rational
from nashcore_cli.elections.inputs.values import Votes, read_votes
from nashcore_cli.elections.model import Cell, Election, Projects, Tally, quoted
from nashcore_cli.elections.notes import Kind
from nashcore_cli.errors import BadInput


@runtime_checkable
class Profile(Protocol):
    """What is used of `abcvoting.preferences.Profile`. Its voters have `approved` and `weight`."""

    cand_names: Sequence[str]

    def __iter__(self) -> Any: ...


ElectionLike = Election | Profile | PathLike[str] | Iterable[Iterable[object]]


def _by_position(weights: Any, ballots: int) -> list[Fraction]:
    """Return one weight for each ballot, by position. Labels, such as a pandas index, are ignored."""
    if isinstance(weights, Mapping) and weights.keys() == set(range(ballots)):
        weights = [weights[voter] for voter in range(ballots)]
    if (
        isinstance(weights, str | bytes | Mapping | Set)
        or getattr(weights, "ndim", 1) != 1
        or not isinstance(weights, Iterable)
    ):
        raise BadInput(f"weights: {quoted(weights)} is not a list with a number for each ballot")
    listed = list(weights)
    if len(listed) != ballots:
        raise BadInput(f"weights: there are {len(listed)} for {ballots} ballots")
    return [rational(weight, "the weight", f"ballot {voter}") for voter, weight in enumerate(listed, 1)]


def _tallied(votes: Votes, weights: Any, candidates: Iterable[object] | None) -> Tally:
    counts = votes.counts or [1] * len(votes.ballots)
    if weights is not None:
        counts = [count * weight for count, weight in zip(counts, _by_position(weights, len(counts)))]
    if candidates is None:
        candidates = votes.candidates or sorted(set().union(*votes.ballots), key=natural_order)
    elif not isinstance(candidates, Iterable):
        raise BadInput(f"candidates: {quoted(candidates)} is not a list")
    elif votes.unnamed:  # they name the columns
        names = dict(zip(votes.candidates, candidates := list(map(str, candidates))))
        if len(candidates) != len(votes.candidates):
            raise BadInput(f"candidates: there are {len(candidates)} for {len(votes.candidates)} columns")
        votes = votes._replace(ballots=[{names[c] for c in ballot} for ballot in votes.ballots])
    tally = Tally("the election")
    for candidate in candidates:
        tally.add_candidate(str(candidate), "", "candidates")
    for voter, (ids, count) in enumerate(zip(votes.ballots, counts), 1):
        if unknown := ids - tally.places.keys():
            raise BadInput(f"ballot {voter}: {quoted(min(unknown))} is not a candidate")
        tally.add_ballot([tally.places[candidate] for candidate in ids], count)
    return tally


def from_ballots(
    ballots: Iterable[Iterable[object]],
    *,
    weights: Sequence[Quantity] | None = None,
    candidates: Iterable[object] | None = None,
    capacities: int | Mapping[str, int] = 1,
) -> Election:
    """Make an election from a collection of candidates for each voter, a table of marks, or ballots with
    their counts.

    A candidate's id is its `str`. List `candidates` to fix their order, to include some that nobody approves,
    or to name the columns of an array. `weights` is matched with the ballots by position, whatever its
    labels.
    """
    if _is_instance_pair(ballots):
        raise BadInput("this is an instance with its profile; give it to from_profile")
    return _tallied(read_votes(ballots), weights, candidates).election().with_capacities(capacities)


def _from_abcvoting(profile: Profile) -> Election:
    voters = list(profile)
    if not all(hasattr(voter, "approved") and hasattr(voter, "weight") for voter in voters):
        raise BadInput("the profile's voters lack `approved` or `weight`")
    votes = Votes([set(map(str, voter.approved)) for voter in voters])
    tally = _tallied(votes, [voter.weight for voter in voters], range(len(profile.cand_names)))
    return replace(tally.election(), names=tuple(map(str, profile.cand_names)))


def _is_instance_pair(value: Any) -> bool:
    return isinstance(value, tuple | list) and len(value) == 2 and hasattr(value[0], "budget_limit")


def _from_pabutools(instance: Any, profile: Any) -> Election:
    """The election that the instance's file gives, with its k."""
    from nashcore_cli.elections.inputs.formats.pabulib import implied_size

    details = getattr(instance, "project_meta", None) or {}
    projects = (
        list(details) if details.keys() == instance else sorted(instance, key=lambda p: natural_order(str(p)))
    )
    tally = _tallied(read_votes(profile), None, projects)
    tally.names = [str(details.get(project, {}).get("name") or project) for project in projects]
    if not instance.budget_limit:
        return tally.election()
    costs: list[int | Fraction] = [rational(p.cost, "the cost", f"project {p}") for p in projects]
    budget = rational(instance.budget_limit, "the budget", "the instance")
    marks = [Cell(str(details.get(p, {}).get("selected", "")), f"project {p}") for p in projects]
    stated = Projects(
        tally.source,
        tuple(Cell(str(cost), f"project {p}") for p, cost in zip(projects, costs)),
        Cell(str(budget), "the instance"),
        tuple(marks) if any(mark.text for mark in marks) else (),
    )
    return replace(tally.election(*implied_size(budget, costs)), projects=stated)


def _from_preflibtools(instance: Any) -> Election:
    """The first category or rank is approved, as in the instance's file."""
    counts, names = instance.multiplicity, instance.alternatives_name
    votes = Votes([set(map(str, ranks[0] if ranks else ())) for ranks in counts])
    listed = {alternative for ranks in counts for rank in ranks for alternative in rank}
    alternatives = sorted(names or listed.union(range(1, instance.num_alternatives + (0 not in listed))))
    tally = _tallied(votes, list(counts.values()), alternatives)
    tally.names = [str(names.get(alternative) or alternative) for alternative in alternatives]
    tally.notes.append(Kind.FIRST_CATEGORY())
    return tally.election()


def _from_library(value: Any) -> Election | None:
    if isinstance(value, Profile):
        return _from_abcvoting(value)
    if _is_instance_pair(value):
        return _from_pabutools(*value)
    if isinstance(getattr(value, "multiplicity", None), Mapping) and hasattr(value, "alternatives_name"):
        return _from_preflibtools(value)
    return None


def from_profile(profile: Profile) -> Election:
    """Make an election from a profile of abcvoting, whose ids are "0" and up, or of pabutools or
    preflibtools.
    """
    if election := _from_library(profile):
        return election
    if not hasattr(profile, "num_ballots"):
        raise BadInput(f"{quoted(profile)} is not a profile of abcvoting, pabutools or preflibtools")
    return from_ballots(profile)


def as_election(election: ElectionLike) -> Election:
    if isinstance(election, Election):
        return election
    if isinstance(election, PathLike):
        from nashcore_cli.elections.inputs.files import read_election

        return read_election(election)
    return _from_library(election) or from_ballots(election)
