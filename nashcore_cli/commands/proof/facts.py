from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from nashcore_cli.commands import options, output
from nashcore_cli.commands.help import Command
from nashcore_cli.errors import FalseClaim, NashcoreError, NoVerdict

if TYPE_CHECKING:
    from nashcore_cli.explain.facts import Adaptive, Facts


def _total(facts: "Facts", key: str) -> int:
    return sum(getattr(line, key) for line in facts.counts)


def _table(facts: "Facts", keys: dict[str, str]) -> str:
    rows = [["rows", "columns", *keys.values()]]
    rows += [
        [str(line.rows), str(line.columns), *(f"{getattr(line, key):,}" for key in keys)]
        for line in facts.counts
        if line.unresolved
    ]
    return output.table([*rows, ["total", "", *(f"{_total(facts, key):,}" for key in keys)]])


def _case_text(case: "Adaptive", evidence: bool) -> str:
    from nashcore_cli.explain.question import mask
    from nashcore_cli.explain.text import vector
    from nashcore_cli.explain.working import multipliers_of
    from nashcore_cli.notation import digits, region_line

    details = []
    if case.fixed:
        verdict = f"fixed by voter {case.fixed.voters[0] + 1}, columns {digits(case.fixed.committees[0])}"
        details = [f"μ = {vector(mu)}" for mu in multipliers_of(case.fixed)]
    elif case.counterexamples is None:
        verdict = "UNDECIDED"
    else:
        verdict = f"needs adaptive: all {len(case.counterexamples)} roundings refuted"
        for voter, committee, members, prices, point, margin in case.counterexamples:
            name = f"P({digits(mask(members))})" if len(members) > 1 else "G"
            details.append(
                f"voter {voter + 1}, columns {digits(committee)}: {name} = {margin}"
                f" at α = {vector(prices)}, f = {vector(point)}"
            )
    return "\n    ".join([region_line(*case.stored.record[:3], verdict), *(details if evidence else [])])


def _case_document(case: "Adaptive") -> dict[str, Any]:
    from nashcore_cli.explain.document import certificate_document, counterexample_document, question_document
    from nashcore_cli.explain.question import Question

    found = case.counterexamples
    return {
        **question_document(Question(*case.stored.record[:3])),
        "shard": case.stored.shard,
        "record": case.stored.number,
        "fixed": certificate_document(case.fixed) if case.fixed else None,
        "counterexamples": None if found is None else [counterexample_document(one) for one in found],
    }


def _scope(facts: "Facts") -> str:
    if facts.replayed:
        return "Every certificate was replayed. That no region is missing is not established here."
    return (
        "Only the adaptive records and the fixed ones with multipliers were checked. For all others, "
        "and for their counts, both facts rely on `nashcore replay`. That no region is missing is not "
        "established here."
    )


def _text(facts: "Facts", evidence: bool) -> str:
    from nashcore_cli.notation import region_line

    unresolved, needed = _total(facts, "unresolved"), _total(facts, "need_adaptive")
    first = f"Fact 1. Regions that need an adaptive certificate: {needed:,} of {unresolved:,} unresolved"
    first += f", with {len(facts.undecided)} more undecided." if facts.undecided else "."
    second = (
        f"Fact 2. Regions that the slack and box bounds alone certify: {unresolved - len(facts.not_free):,} "
        f"of {unresolved:,} unresolved."
    )
    adaptive = {"stored_adaptive": "stored as adaptive", "fixed_after_all": "can be fixed"}
    free = {
        "with_multipliers": "stored with μ",
        "free_fixed": "fixed without",
        "free_adaptive": "adaptive without",
    }
    blocks = [
        first,
        _table(facts, {"unresolved": "unresolved", **adaptive, "need_adaptive": "need adaptive"}),
        "\n".join(_case_text(case, evidence) for case in facts.adaptive),
        second,
        _table(facts, {"unresolved": "unresolved", **free}),
        "\n".join(region_line(*stored.record[:3], "NEEDS A MULTIPLIER") for stored in facts.not_free),
        _scope(facts),
    ]
    return "\n\n".join(filter(None, blocks))


def _failure(facts: "Facts", path: Path) -> NashcoreError | None:
    if facts.not_free:
        return FalseClaim(f"{facts.not_free[0].place}: the slack and box bounds do not certify this region")
    if facts.undecided:
        place = facts.undecided[0].stored.place
        return NoVerdict(f"{place}: neither a fixed certificate nor counterexamples to all were found")
    if not _total(facts, "unresolved"):
        return NoVerdict(
            f"{path}: these rows and columns have no unresolved region, so the facts say nothing"
        )
    return None


@click.command("facts", Command)
@click.argument("path", type=click.Path(path_type=Path))
@click.option("--rows", type=options.ROWS, help="Demand this number of rows, and examine no other.")
@options.columns
@click.option(
    "--evidence", is_flag=True, help="Print each counterexample and multiplier; JSON always has them."
)
@click.option(
    "--no-replay", is_flag=True, help="Rely on an earlier replay for the records that need no new proof."
)
@options.jobs
@options.quiet
@options.as_json
def command(
    path: Path,
    rows: int | None,
    columns: range | None,
    evidence: bool,
    no_replay: bool,
    jobs: int | None,
    quiet: bool,
    as_json: bool,
) -> None:
    """Replay the certificates in the folder PATH, and reproduce two facts about their regions.

    Fact 1: few regions need an adaptive certificate. Each one stored as adaptive gets a fixed certificate,
    or an exact counterexample for every voter and committee.

    Fact 2: the slack and box bounds suffice. Each unresolved region that stores a multiplier gets a
    certificate without any.

    A region for which fact 2 fails is listed, with exit code 1. The exit code is 3 if fact 1 stays undecided
    for a region, or if no region is unresolved.
    """
    from nashcore_cli.explain.facts import reproduce_facts
    from nashcore_cli.jobs.pool import Pool
    from nashcore_cli.notation import region_line

    with Pool(jobs) as pool:
        facts = reproduce_facts(path, pool, rows, columns, not no_replay, output.progress(quiet))
    document = {
        "command": "facts",
        "counts": [line._asdict() for line in facts.counts],
        "adaptive": [_case_document(case) for case in facts.adaptive],
        "need_multipliers": [
            region_line(*stored.record[:3], stored.record.kind) for stored in facts.not_free
        ],
        "replayed": facts.replayed,
        "scope": _scope(facts),
    }
    output.finish(document, _text(facts, evidence), as_json, _failure(facts, path))
