"""Payments and prices pass just if their definitions, written out in fractions, say so."""

import random
from collections import Counter
from fractions import Fraction as F
from itertools import product

import pytest
from election_twins import blocks_with_costs, holds, in_core, random_seats, restricted_claim, small_election

from nashcore_cli.elections import from_ballots
from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.payments import check_payments
from nashcore_cli.elections.exact.prices import MAX_BALLOTS, check_prices
from nashcore_cli.errors import FalseClaim


def payment_loads(claim, payments):
    """The loads, or None if the payments break a rule."""
    election, found = claim.election, []
    voters = [
        (ballot, count, paid, 1 - sum(amount * claim.seats[c] for c, amount in paid.items()))
        for ballot, count, paid in zip(election.ballots, election.counts, payments)
    ]
    if any(amount < 0 or amount > reserve for *_, paid, reserve in voters for amount in paid.values()):
        return None
    k = claim.budget.limit if claim.budget else claim.k
    unit = F(sum(election.counts), k + 1) + F(1, k * (k + 1)) if claim.droop else F(sum(election.counts), k)
    for c, capacity in enumerate(election.capacities):
        price = unit * (claim.budget.costs[c] if claim.budget else 1)
        received = sum(count * paid.get(c, 0) for _, count, paid, _ in voters)
        reserved = sum(count * reserve for ballot, count, _, reserve in voters if c in ballot)
        closed = claim.seats[c] == capacity or c in election.excluded
        if (received >= price if claim.droop else received > price) or (not closed and 0 < reserved >= price):
            return None
        found.append(F(received if closed else reserved) / (price or 1))
    return found


def prices_rule_out(claim, prices):
    election = claim.election
    options = list(product(*(range(capacity + 1) for capacity in election.capacities)))
    for chosen in product((0, 1), repeat=len(prices)):
        group = [voter for voter, x in zip(zip(election.ballots, election.counts, prices), chosen) if x]
        seats = sum(count for _, count, _ in group) * (claim.k + claim.droop) // sum(election.counts)
        gains = [
            [sum(option[c] - claim.seats[c] for c in ballot) for ballot, _, _ in group]
            for option in options
            if sum(option) <= seats
        ]
        each_can_gain = all(max(own) > 0 for own in zip(*gains))
        worth_it = any(sum(price * (x - 1) for (*_, price), x in zip(group, row)) >= 0 for row in gains)
        if group and each_can_gain and worth_it:
            return False
    return True


def claims(count):
    for seed in range(count):
        election, k = small_election(seed)
        seats = random_seats(election, k - (seed % 7 == 0), seed)
        yield Claim(election, k, seats, droop=seed % 2 == 1), random.Random(seed)


def test_payments_pass_just_if_their_twin_does():
    seen = Counter()
    costed = ((restricted_claim(2 * seed), random.Random(seed)) for seed in range(600))
    for claim, chance in (*claims(900), *costed):
        payments = [
            {c: F(chance.choice([0, 1, 2, 2, 2]), 2 * level + 2) for c in ballot if claim.seats[c]}
            for ballot, level in zip(claim.election.ballots, claim.utilities)
        ]
        expected = payment_loads(claim, payments)
        assert holds(check_payments, claim, payments) == (expected is not None)
        if expected:
            assert check_payments(claim, payments) == expected
            assert not blocks_with_costs(claim)
        seen[expected and max(expected) == 1] += 1
    assert min(seen[None], seen[False], seen[True]) >= 10


def test_the_last_ballot_may_have_a_denominator_of_its_own():
    claim = Claim(from_ballots([{"a"}, {"b"}]), 2, (1, 1))
    assert check_payments(claim, [{0: F(1, 2)}, {1: F(1, 3)}]) == [F(1, 2), F(1, 3)]


def test_prices_pass_just_if_their_twin_does():
    seen = Counter()
    for claim, chance in claims(400):
        if len(claim.election.ballots) <= 5:
            prices = [F(chance.randint(0, 4), chance.randint(1, 3)) for _ in claim.election.ballots]
            expected = prices_rule_out(claim, prices)
            assert holds(check_prices, claim, prices) == expected
            assert not expected or in_core(claim.election, claim.k, claim.seats, claim.droop)
            seen[expected, min(prices) == 0] += 1
    assert len(seen) == 4 and min(seen.values()) >= 10


def test_a_negative_price_is_refused_though_no_coalition_needs_it():
    claim = Claim(from_ballots([{"a"}]), 1, (1,))
    assert holds(check_prices, claim, [F(0)]) and not holds(check_prices, claim, [F(-1)])


@pytest.mark.parametrize("ballots", [MAX_BALLOTS, MAX_BALLOTS + 1])
def test_prices_go_up_to_their_limit(ballots):
    claim = Claim(from_ballots([{c} for c in range(ballots)]), ballots, (1,) * ballots)
    assert holds(check_prices, claim, [F(1)] * ballots) == (ballots <= MAX_BALLOTS)


def test_a_refusal_names_the_whole_coalition():
    election = from_ballots([{"a", "b"}, {"a", "c"}, {"a", "d"}], candidates="abcde")
    with pytest.raises(FalseClaim, match=r"ballots 1, 2, 3$"):
        check_prices(Claim(election, 1, (0, 0, 0, 0, 1)), [F(1)] * 3)


@pytest.mark.parametrize(("paid", "fine"), [(F(3, 8), True), (F(1, 2) - F(1, 10**9), True), (F(1, 2), False)])
def test_the_droop_price_may_pass_the_quota_by_less_than_its_allowance(paid, fine):
    """For 3 voters and 3 seats, the price is 3/4 + 1/12. Two voters each pay 5/6 of `paid`."""
    claim = Claim(from_ballots([{"a"}, {"a"}, {"b"}], candidates="abc"), 3, (1, 1, 1), droop=True)
    assert holds(check_payments, claim, [{0: paid * 5 / 6}, {}]) == fine


def test_prices_need_not_rule_out_an_excluded_candidate():
    election = from_ballots([{"a"}, {"a", "b"}], candidates="abc")
    for excluded, fine in (("", False), ("a", True)):
        assert holds(check_prices, Claim(election.excluding(excluded), 1, (0, 0, 1)), [F(1)] * 2) == fine
