"""The check of a tree, against a twin in fractions, and the checks of a result with costs."""

import random
from collections import Counter
from fractions import Fraction as F
from itertools import product

import pytest
from election_twins import EXAMPLES, blocks_with_costs, holds, restricted_claim

from nashcore_cli.elections import from_ballots, read_election, verify
from nashcore_cli.elections.exact import tree
from nashcore_cli.elections.exact.claim import Claim, first_deviation
from nashcore_cli.elections.exact.payments import check_payments
from nashcore_cli.elections.exact.prices import check_prices
from nashcore_cli.elections.exact.saved import read_claim
from nashcore_cli.elections.exact.weights import check_weights
from nashcore_cli.elections.inputs.costs import as_budget
from nashcore_cli.elections.model import Budget
from nashcore_cli.errors import BadInput, FalseClaim, NoVerdict


def twin_closes(claim, taken, left, leaf):
    """The rule for a leaf, computed from the whole ballots."""
    weights, loads, joined, hopeful = dict(zip([c for c, x in enumerate(left) if x], leaf)), Counter(), 0, 0
    for ballot, count in zip(claim.election.ballots, claim.election.counts):
        value = {c: claim.costs[c] if claim.by_cost else 1 for c in ballot}
        need = 1 + sum((claim.seats[c] - taken[c]) * value[c] for c in ballot)
        own = sorted(weights.get(c, 1) for c in ballot for _ in range(left[c] * min(value[c], need)))
        joined += count * (need <= 0)
        if 0 < need <= len(own):
            hopeful += count
            for c in set(ballot) & weights.keys():
                part = F(min(value[c], need) * min(weights[c], own[need - 1]), sum(own[:need]))
                loads[c] += count * part + F(1, 10**50)
    spent = claim.cost(taken) * claim.quota
    if not leaf:
        return not 0 < joined + hopeful >= spent
    excess = sum(left[c] * max(0, loads[c] - claim.costs[c] * claim.quota) for c in weights)
    return joined + excess <= spent and not 0 < joined >= spent


def random_tree(claim, taken, left, chance):
    """Steps, and whether every leaf closes."""
    undecided = [c for c, x in enumerate(left) if x]
    leaf = tuple(chance.randint(1, 3) for _ in undecided) * (chance.random() < 0.8)
    closed = twin_closes(claim, taken, left, leaf)
    if not undecided or chance.random() < (0.7 if closed else 0.1):
        return [leaf], closed
    c = chance.choice(undecided)
    more, fewer, none = list(taken), list(left), list(left)
    more[c], fewer[c], none[c] = taken[c] + 1, left[c] - 1, 0
    (first, a), (second, b) = random_tree(claim, more, fewer, chance), random_tree(claim, taken, none, chance)
    return [c, *first, *second], a and b


def test_a_tree_passes_just_if_its_twin_does_and_then_no_group_blocks():
    seen = Counter()
    for seed in range(800):
        claim = restricted_claim(seed)
        most = [h * (c not in claim.election.excluded) for c, h in enumerate(claim.election.capacities)]
        pairs = list(zip(most, claim.costs))
        free = [h * (cost == 0) for h, cost in pairs]
        left = [cost and min(h, claim.limit // cost) for h, cost in pairs]
        steps, closed = random_tree(claim, free, left, random.Random(seed))
        assert holds(tree.check_tree, claim, steps) == closed, seed
        assert not holds(tree.check_tree, claim, steps[:-1]) and not holds(
            tree.check_tree, claim, [*steps, ()]
        )
        assert not (closed and blocks_with_costs(claim))
        seen[closed] += 1
    assert min(seen[True], seen[False]) > 50


def test_faulty_steps_and_the_limits(monkeypatch):
    claim = Claim(from_ballots([{"a", "b"}], candidates="ab"), 2, (1, 1))
    assert holds(tree.check_tree, claim, [(1, tree.MAX_WEIGHT)])
    for steps in ([(1,)], [(1, 1, 1)], [(0, 1)], [(1, 0)], [(1, tree.MAX_WEIGHT + 1)], [0, 0, (), (), ()]):
        assert not holds(tree.check_tree, claim, steps)
    for limit, value in (("MAX_STEPS", 3), ("MAX_WORK", 12), ("MAX_SEATS", 2)):
        monkeypatch.setattr(tree, limit, value)
        tree.check_tree(claim, [0, (), ()])
        monkeypatch.setattr(tree, limit, value - 1)
        with pytest.raises(BadInput, match="limit"):
            tree.check_tree(claim, [0, (), ()])
        monkeypatch.undo()


def test_weights_with_costs_pass_just_if_the_loads_allow_it():
    seen = Counter()
    for seed in range(400):
        claim, chance = restricted_claim(2 * seed), random.Random(seed)
        weights = [F(chance.randint(0, 2), 2) if claim.is_full(c) else F(1) for c in range(len(claim.seats))]
        loads = [F(0)] * len(weights)
        for ballot, count in zip(claim.election.ballots, claim.election.counts):
            for c in set(ballot) - claim.election.excluded:
                loads[c] += count * weights[c] / (1 + sum(weights[d] * claim.seats[d] for d in ballot))
        prices = [cost * claim.quota for cost in claim.costs]
        fine = all(
            x < p or (x == p and (claim.is_full(c) or not x)) for c, (x, p) in enumerate(zip(loads, prices))
        )
        assert holds(check_weights, claim, weights) == fine and not (fine and blocks_with_costs(claim))
        if fine:
            shares = [x / (p or 1) for x, p in zip(loads, prices)]
            assert all(0 <= a - b < F(1, 10**15) for a, b in zip(check_weights(claim, weights), shares))
        seen[fine] += 1
    assert min(seen[True], seen[False]) > 40


@pytest.mark.parametrize(("weight", "fine"), [(F(-1, 2), False), (0, True), (1, True), (F(3, 2), False)])
def test_a_weight_with_costs_is_from_0_to_1(weight, fine):
    claim = Claim(from_ballots([{"a"}]), 1, (1,), budget=Budget((1,), 1))
    assert holds(check_weights, claim, [F(weight)]) == fine


def test_what_does_not_go_with_costs():
    election, budget = from_ballots([{"a"}]), Budget((0,), 1)
    claim = Claim(election, 1, (1,), budget=budget)
    for faulty in (Budget((-1,), 1), Budget((1, 1), 1), Budget((1,), 0)):
        assert not holds(Claim, election, 1, (1,), False, faulty)
    assert not holds(Claim, election, 1, (1,), True, budget)
    assert not holds(Claim, election, 1, (1,), False, None, True)
    by_cost = Claim(election, 1, (1,), False, budget, True)
    assert holds(check_payments, claim, [{}]) and not holds(check_payments, by_cost, [{}])
    assert holds(check_weights, claim, [F(0)]) and not holds(check_weights, by_cost, [F(0)])
    assert not holds(check_prices, claim, [F(1)])
    with pytest.raises(NoVerdict):
        first_deviation(claim)


RIVERTON = read_election(EXAMPLES / "riverton.pb")
COSTS = {"1": "60000", "2": "40000", "3": "20000", "4": "15000", "5": "25000"}
SAVED = {
    **{"format_version": 2, "method": "weak", "election": {"digest": RIVERTON.digest}, "quota": "hare"},
    **{"k": 4, "committee": list("2345"), "budget": "100000", "costs": COSTS},
    **{"proof": "tree", "tree": ["1", [1, 1, 1, 1], []], "weights": {}},
}


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        *(({"costs": COSTS | {c: "1"}}, FalseClaim, "another cost") for c in "15"),
        ({"budget": "100001"}, FalseClaim, "made for a budget"),
        ({"budget": "99999", "budget_given": True}, FalseClaim, "more than the budget"),
        ({"committee": list("1345")}, FalseClaim, "more than the budget"),
        ({"committee": list("345"), "method": "check"}, FalseClaim, "has 3 members"),
        ({"committee": list("12"), "k": 2}, FalseClaim, "does not rule out"),
        ({"tree": ["1", [1, 1, 1, 1]]}, FalseClaim, "ends before"),
        ({"tree": ["1", [], []]}, FalseClaim, "step 2 of the tree"),
        *(({"tree": [step]}, BadInput, "neither") for step in (1, [True, 1], [1, "1"])),
        ({"tree": [None] * 200_001}, BadInput, "limit"),
        ({"committee": [], "k": 0}, FalseClaim, "does not rule out"),
        ({"format_version": 1}, BadInput, "version 1 has neither"),
        ({"format_version": 4}, BadInput, "version is 4"),
        ({"utility": "joy"}, BadInput, "the utility 'joy' is unknown"),
        (
            {"utility": "the cost of approved projects", "proof": "weights"},
            FalseClaim,
            "no proof for utility",
        ),
        ({"election": {"digest": RIVERTON.digest, "excluded": ["1"]}}, FalseClaim, "other exclusions"),
        ({"quota": "imperiali"}, BadInput, "neither"),
        ({"method": "fractional"}, FalseClaim, "cannot claim costs"),
    ],
)
def test_a_changed_result_with_costs_is_refused(change, error, message):
    assert verify(RIVERTON, SAVED).exact
    with pytest.raises(error, match=message):
        verify(RIVERTON, SAVED | change)


def test_costs_are_in_both_the_result_and_the_claim_or_in_neither():
    def without(*keys):
        return {key: value for key, value in SAVED.items() if key not in keys}

    assert verify(RIVERTON, SAVED | {"method": "check", "committee": list("12345"), "k": 5}).exact
    assert not holds(read_claim, RIVERTON, SAVED)
    assert not holds(read_claim, RIVERTON, without("costs", "budget"), as_budget(RIVERTON))
    for keys in (["costs"], ["budget"]):
        with pytest.raises(BadInput):
            verify(RIVERTON, without(*keys))
    for keys in (["costs", "budget"], ["tree"]):
        with pytest.raises(BadInput, match="version 1"):
            verify(RIVERTON, without(*keys) | {"format_version": 1})


def test_a_group_is_recounted_by_its_utility_and_without_the_excluded():
    seen = Counter()
    for seed in range(300):
        claim = restricted_claim(seed)
        options = product(*(range(capacity + 1) for capacity in claim.election.capacities))
        blocked = blocks_with_costs(claim)
        assert any(map(claim.blockers, options)) == blocked, seed
        seen[blocked, claim.by_cost] += 1
    assert len(seen) == 4


def test_only_an_audited_outcome_may_hold_an_excluded_project():
    for excluded, last in (("12", 2), ("15", 5), ("2", 2), ("1", None)):
        election = RIVERTON.excluding(excluded)
        saved = SAVED | {"election": {"digest": election.digest, "excluded": list(excluded)}}
        assert holds(read_claim, election, saved, as_budget(election)) == (last is None)
        assert holds(read_claim, election, saved | {"method": "check"}, as_budget(election))


def test_time_may_run_out_in_the_check_of_a_tree():
    assert verify(RIVERTON, SAVED, time_limit=60).exact
    with pytest.raises(NoVerdict, match="time ran out during the exact check"):
        verify(RIVERTON, SAVED, time_limit=0)
