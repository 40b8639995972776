"""Verdicts and their evidence, each validated against the definitions in `brute`."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations
from operator import mul

import brute
import pytest
from helpers import CERTIFICATES, read_records, relabel
from known import KNOWN_REGIONS

from nashcore_cli.check.certificate import Record
from nashcore_cli.check.matrix import Matrix
from nashcore_cli.explain.admissible import faults
from nashcore_cli.explain.document import explanation_document
from nashcore_cli.explain.points import as_separator
from nashcore_cli.explain.question import Question, parse_question
from nashcore_cli.explain.simplex import maximise
from nashcore_cli.explain.text import explanation_text
from nashcore_cli.explain.verdict import explain

STORED = [Record(*fields) for index in range(8) for fields in read_records(CERTIFICATES / "rows-7", index)]


def shuffled(question, generator):
    order = generator.sample(range(question.rows), question.rows)
    supports = [relabel(support, order) for support in question.supports]
    generator.shuffle(supports)
    floor = [question.floor[order.index(voter)] for voter in range(question.rows)]
    return Question(tuple(supports), question.budget, tuple(floor))


def top(question, weights):
    loads = [sum(w for i, w in enumerate(weights) if support >> i & 1) for support in question.supports]
    return sum(sorted(loads)[-question.budget :]), len(set(loads)) > 1


def separates(question, weights):
    supply, uneven = top(question, weights)
    demand = sum(y * (h if y > 0 else h + 1) for y, h in zip(weights, question.floor))
    return demand > supply or (demand == supply and (uneven or min(weights) < 0))


@pytest.mark.parametrize(("rows", "supports", "budget", "floor", "verdict"), KNOWN_REGIONS)
def test_a_known_region_has_its_verdict_in_any_labelling(rows, supports, budget, floor, verdict):
    question, generator = parse_question(supports, budget, floor), random.Random(supports)
    for labelled in (question, shuffled(question, generator), shuffled(question, generator)):
        assert f"Verdict: {verdict}." in explanation_text(explain(labelled))


def test_a_typed_region_gets_the_kind_that_the_run_gave_it():
    generator = random.Random(1)
    eight = [Record(*fields) for fields in read_records(CERTIFICATES / "rows-8", 8)]
    hard = [record for record in eight if record.kind == "fixed" and record.multipliers]
    for record in generator.sample(STORED, 40) + generator.sample(eight, 20) + generator.sample(hard, 8):
        assert explain(shuffled(Question(*record[:3]), generator)).verdict == record.kind


def test_floors_near_a_region_are_judged_as_by_brute_force():
    generator, seen = random.Random(2), Counter()
    for record in generator.sample(STORED, 150):
        floor = tuple(max(0, h + generator.choice((-1, 0, 0, 0, 0, 0, 1))) for h in record.floor)
        question = Question(record.supports, record.kappa, floor)
        found = explain(question)
        reached = brute.committee_utilities(record.supports, 7, record.kappa)
        seen[found.verdict] += 1
        if brute.implementable(reached.values(), floor):
            assert found.verdict == "implementable"
            assert brute.implementable([reached[found.implementing.columns]], floor)
        elif not brute.Slack(record.supports, 7, record.kappa).positive(floor):
            assert found.verdict == "empty" and separates(question, found.separator.weights)
        else:
            assert found.usable_voters == brute.usable(reached.values(), floor)
            unresolved = brute.Slack(record.supports, 7, record.kappa).positive(floor, found.usable_voters)
            assert found.verdict in (("fixed", "adaptive") if unresolved else ("tight",))
    assert set(seen) >= {"implementable", "empty", "tight", "fixed"}


@pytest.mark.parametrize(
    "region",
    [
        ("123 145 246 3578 3567 1347 13468", 3, "21221111"),
        ("12 134 567 2345 2346 3568 2478", 4, "12122211"),
        ("123 145 234 1267 1367 2568 1378 14678", 4, "31221212"),
    ],
)
def test_an_empty_region_that_no_group_of_voters_separates(region):
    found = explain(parse_question(*region))
    assert found.verdict == "empty" and separates(found.question, found.separator.weights)
    assert len(set(found.separator.weights) - {0}) > 1


def test_a_region_that_only_its_upper_bounds_empty():
    question = parse_question("123 145 246 3567", 2, "1111110")
    assert explain(question).verdict == "tight"
    question = parse_question("1237 1457 2467 3567", 2, "1111111")  # voter 7 always gets 2
    found = explain(question)
    assert found.verdict == "empty" and found.separator.weights == (0, 0, 0, 0, 0, 0, -1)
    assert "Af < h + 1" in explanation_text(found)


def test_no_vector_separates_a_region_that_has_a_point():
    generator = random.Random(3)
    for record in generator.sample(STORED, 30):
        matrix = Matrix(record.supports, 7)
        tries = [tuple(generator.randint(-1, 2) for _ in range(7)) for _ in range(30)]
        for weights in [*tries, (0,) * 7, *(ray[:7] for ray in matrix.rays)]:
            assert as_separator(Question(*record[:3]), matrix, weights) is None


@pytest.mark.parametrize("known", KNOWN_REGIONS[1:], ids=lambda known: known[1])
def test_the_printed_margins_can_be_redone_with_a_pencil(known):
    rows, supports, budget, floor, _ = known
    question = parse_question(supports, budget, floor)
    document = explanation_document(explain(question))
    certificate, floor = document["certificate"], question.floor
    assert {tuple(map(Fraction, prices)) for prices in document["prices"]} == brute.price_vertices(
        question.supports, rows
    )

    def redo(corners, members, allowance):
        for corner in corners:
            prices = list(map(Fraction, corner["prices"]))
            free = {"slack": prices, "box": [0] * rows}
            stored = {f"μ{k}": list(map(Fraction, mu)) for k, mu in enumerate(certificate["multipliers"], 1)}
            mu = (free | stored)[corner["by"]]
            excess = sum(max(0, prices[j] * (j + 1 in members) - mu[j]) for j in range(rows))
            supply, uneven = top(question, mu)
            assert Fraction(corner["margin"]) == allowance(prices) - excess - supply + sum(
                map(mul, mu, floor)
            )
            assert Fraction(corner["margin"]) >= 0 and corner["strict"] == (excess > 0 or uneven)
        assert not corners or any(corner["strict"] or Fraction(corner["margin"]) > 0 for corner in corners)

    voters = certificate["voters"]
    redo(
        document["margins"]["G"], voters, lambda a: Fraction(budget, rows) * sum(1 - a[i - 1] for i in voters)
    )
    for voter, committee in zip(voters, certificate["committees"]):
        reached = brute.utilities(
            question.supports, rows, [j + 1 in committee for j in range(question.columns)]
        )
        lacks = [None, *(h - u for h, u in zip(floor, reached))]
        listed = [entry for entry in document["margins"]["P"] if entry["voter"] == voter]
        for entry in listed:
            members = entry["coalition"]
            redo(
                entry["vertices"],
                members,
                lambda a, s=members, d=lacks: sum(a[j - 1] * (1 - d[j]) for j in s),
            )
            limits = [str(brute.threshold(rows, budget, len(members), lacks[j])) for j in members]
            assert entry["thresholds"] in (None, limits)
        settled = [set(entry["coalition"]) for entry in listed if entry["thresholds"] is None]
        cut = [set(entry["coalition"]) for entry in listed]
        for size in range(2, rows + 1):
            for members in map(set, combinations(range(1, rows + 1), size)):
                assert voter not in members or members in cut or any(s <= members for s in settled)


def test_every_inadmissible_matrix_has_evidence_and_no_admissible_one():
    generator, seen = random.Random(4), Counter()
    pool = [mask for mask in range(64) if mask.bit_count() in (2, 3)]
    for _ in range(300):
        supports = tuple(generator.choices(pool, k=generator.randint(4, 5)))
        found = faults(Question(supports, 2, (1,) * 6))
        assert brute.admissible(supports, 6) == (not found)
        seen[found[0].condition if found else "none"] += 1
        for condition, _, evidence in found:
            if condition == "antichain":
                assert supports[evidence[0] - 1] & ~supports[evidence[1] - 1] == 0
                continue
            image = brute.utilities(supports, 6, evidence)
            if condition == "rank":
                assert any(evidence) and not any(image)
            else:
                assert min(image) >= 0 >= sum(evidence) and (any(image) or sum(evidence) < 0)
    assert set(seen) == {"none", "antichain", "rank", "positive dual"}


def test_the_simplex_finds_the_best_vertex_of_a_polygon():
    generator, infeasible = random.Random(5), 0
    for _ in range(300):
        objective = [generator.randint(-3, 3) for _ in range(2)]
        lines = [([generator.randint(-2, 2) for _ in range(2)], generator.randint(-2, 4)) for _ in range(3)]
        lines.append(([1, 1], 5))
        sides = [*lines, ([-1, 0], 0), ([0, -1], 0)]
        crossings = [
            (Fraction(p * d - b * q, a * d - b * c), Fraction(a * q - p * c, a * d - b * c))
            for ((a, b), p), ((c, d), q) in combinations(sides, 2)
            if a * d != b * c
        ]
        vertices = [x for x in crossings if all(sum(map(mul, row, x)) <= limit for row, limit in sides)]
        best = maximise(objective, lines)
        infeasible += best is None
        assert best in vertices if vertices else best is None
        assert all(sum(map(mul, objective, x)) <= sum(map(mul, objective, best)) for x in vertices)
    assert 0 < infeasible < 300
