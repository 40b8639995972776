"""Both utilities, thresholds and exclusions, against brute force."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from election_twins import blocks_with_costs, random_seats, restricted_claim, small_election

from nashcore_cli.elections import check_committee, elect, to_document, verify
from nashcore_cli.elections.exact import tree
from nashcore_cli.elections.inputs.eligibility import restricted
from nashcore_cli.elections.rules.by_votes import by_votes, preferences
from nashcore_cli.elections.rules.ties import Order
from nashcore_cli.elections.search.branching import _root, grow_tree
from nashcore_cli.elections.search.node_bounds import loads
from nashcore_cli.elections.search.sparse import Approvals, Deadline


def money(claim):
    return {"costs": dict(zip(claim.election.candidates, claim.costs)), "budget": claim.limit}


def test_audits_are_exact_both_ways():
    seen = Counter()
    for seed in range(700):
        claim = restricted_claim(seed)
        election, blocked, utility = (
            claim.election,
            blocks_with_costs(claim),
            ("count", "cost")[claim.by_cost],
        )
        result = check_committee(election, election.members(claim.seats), utility=utility, **money(claim))
        assert result.exact and result.verdict == ("blocked" if blocked else "core"), seed
        assert (
            claim.blockers(result.blocking_seats)
            if blocked
            else verify(election, to_document(result), **money(claim))
        )
        assert (grow_tree(claim, Approvals.of(election), Deadline(60))[0] is not None) == blocked, seed
        seen[utility, blocked, bool(election.excluded)] += 1
    assert len(seen) == 8


def slow_loads(claim, node, weights):
    """The loads of a leaf in fractions, as the docstring of `exact/tree.py` defines them."""
    found = dict.fromkeys(weights, Fraction(0))
    for seats, need, count in node.hopeful:
        sizes, left, least = {c: min(claim.costs[c], need) for c in seats}, need, 0
        for c in sorted(seats, key=weights.get):
            if left:
                cap, used = weights[c], min(sizes[c], left)
                left, least = left - used, least + used * cap
        for c, size in sizes.items():
            found[c] += Fraction(count * size * min(weights[c], cap), least * claim.election.total)
    return [float(load) for load in found.values()]


@pytest.mark.parametrize("factor", [1, 5, 1000, 10**30])
def test_the_search_computes_the_loads_of_the_exact_check_when_costs_share_a_factor(factor):
    compared = 0
    for seed in range(300):
        claim, chance = restricted_claim(seed), random.Random(seed)
        costs = tuple(cost * factor for cost in claim.costs)
        budget = replace(claim.budget, costs=costs, limit=claim.limit * factor)
        claim = replace(claim, budget=budget, by_cost=True)
        if (node := tree.root(claim)).hopeful:
            weights = {c: chance.randint(1, 4096) for c in node.undecided}
            fast = loads(_root(claim, Approvals.of(claim.election)), np.array([*weights.values()], float))
            assert fast.tolist() == pytest.approx(slow_loads(claim, node, weights), rel=1e-10), seed
            compared += 1
    assert compared > 100


def test_a_threshold_excludes_those_with_fewer_votes_in_elections_for_seats():
    for seed in range(300):
        (election, k), threshold, quota = small_election(seed), seed % 4, ("hare", "droop")[seed % 2]
        election = restricted(election, str(threshold), None)
        assert election.excluded == {c for c, votes in enumerate(election.approvals) if votes < threshold}
        result = check_committee(election, election.members(random_seats(election, k, seed)), k, quota=quota)
        assert result.exact and (result.verdict == "blocked") == blocks_with_costs(result.claim), seed
        if k <= sum(election.eligible):
            claim = elect(election, k, quota=quota).claim
            assert not blocks_with_costs(claim) and not any(claim.seats[c] for c in election.excluded), seed


def test_the_outcome_by_votes_is_never_both_in_the_core_and_preferred():
    taken = 0
    for seed in range(0, 1200, 2):
        given = restricted_claim(seed)
        result = elect(given.election, **money(given))
        claim, rival = result.claim, by_votes(result.claim, Order("earlier"))
        gain, loss = preferences(claim, rival)
        assert not blocks_with_costs(claim) and (gain <= loss or blocks_with_costs(rival)), seed
        assert not any(claim.seats[c] for c in given.election.excluded) and result.spent <= result.budget
        taken += any("the outcome by votes" in note for note in result.notes)
    assert taken > 2
