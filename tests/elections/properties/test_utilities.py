"""Both utilities, thresholds and exclusions, against brute force."""

from collections import Counter

from election_twins import blocks_with_costs, random_seats, restricted_claim, small_election

from nashcore_cli.elections import check_committee, elect, to_document, verify
from nashcore_cli.elections.inputs.eligibility import restricted
from nashcore_cli.elections.rules.by_votes import by_votes, preferences
from nashcore_cli.elections.rules.ties import Order
from nashcore_cli.elections.search.branching import grow_tree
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
