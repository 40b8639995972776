"""abcvoting's `.abc.yaml`: a `profile` over candidates from 0, and optional sizes and weights.

The tree is built from the parser's events, so that nesting and aliases are bounded as they are read, no
tag constructs anything, and every value keeps its line and its digits.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import yaml

from nashcore_cli.elections.inputs.parsing.numbers import number, whole
from nashcore_cli.elections.inputs.parsing.text import keyword
from nashcore_cli.elections.model import MAX_CANDIDATES, Election, Tally, quoted
from nashcore_cli.errors import BadInput

MAX_DEPTH = 20
MAX_VALUES = 2_000_000  # with aliases expanded
KEYS = ("profile", "num_cand", "committeesize", "voter_weights", "description", "compute")
NULLS = ("", "~", "null", "Null", "NULL")


class Node(NamedTuple):
    line: int
    text: str | None  # of a scalar
    children: list["Node"]  # of a mapping: keys and values in turn
    mapping: bool
    size: int


class _Builder:
    def __init__(self, text: str, source: str) -> None:
        self.source, self.values = source, 0
        self.events: Iterator[Any] = yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        self.anchors: dict[str, Node] = {}

    def node(self, event: Any, depth: int) -> Node:
        line, before = event.start_mark.line + 1, self.values
        alias = isinstance(event, yaml.AliasEvent)
        if alias and event.anchor not in self.anchors:
            raise BadInput(f"{self.source}:{line}: the alias {quoted(event.anchor)} is not defined")
        self.values += self.anchors[event.anchor].size if alias else 1
        if self.values > MAX_VALUES or depth > MAX_DEPTH:
            raise BadInput(
                f"{self.source}:{line}: past the limit of {MAX_VALUES:,} values (with aliases expanded)"
                f" or {MAX_DEPTH} levels"
            )
        if alias:
            return self.anchors[event.anchor]
        children = []
        if isinstance(event, yaml.CollectionStartEvent):
            while not isinstance(inner := next(self.events), yaml.CollectionEndEvent):
                children.append(self.node(inner, depth + 1))
        mapping = isinstance(event, yaml.MappingStartEvent)
        node = Node(line, getattr(event, "value", None), children, mapping, self.values - before)
        if event.anchor:
            self.anchors[event.anchor] = node
        return node


def _fields(text: str, source: str) -> dict[str, Node]:
    builder = _Builder(text, source)
    try:
        found = [builder.node(event, 0) for event in builder.events if isinstance(event, yaml.NodeEvent)]
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        before = text.encode(errors="replace")[: getattr(error, "position", 0)]
        line = (mark.line if mark else before.count(b"\n")) + 1
        problem = getattr(error, "problem", None) or getattr(error, "reason", "")
        raise BadInput(f"{source}:{line}: not valid YAML: {problem}") from None
    documents = [node for node in found if node.text not in NULLS]
    if len(documents) != 1 or not documents[0].mapping:
        line = documents[-1].line if documents else 1
        raise BadInput(f"{source}:{line}: expected one YAML mapping with the key profile")
    fields: dict[str, Node] = {}
    for key, value in zip(documents[0].children[::2], documents[0].children[1::2]):
        name = keyword(key.text or "")
        if name not in KEYS or name in fields:
            fault = "appears twice" if name in fields else f"is not one of {', '.join(KEYS)}"
            raise BadInput(f"{source}:{key.line}: the key {quoted(key.text)} {fault}")
        fields[name] = value
    return {name: value for name, value in fields.items() if value.text not in NULLS}


def read_abcvoting(text: str, source: str) -> Election:
    def items(node: Node, what: str, braces: bool = False) -> list[Node]:
        if braces and node.mapping and all(value.text in NULLS for value in node.children[1::2]):
            return node.children[::2]
        if node.text is not None or node.mapping:
            raise BadInput(f"{source}:{node.line}: {what} is not a list")
        return node.children

    def scalar(node: Node, what: str) -> tuple[str, str, str]:
        return "[...]" if node.text is None else node.text.strip(), what, f"{source}:{node.line}"

    fields = _fields(text, source)
    if "profile" not in fields:
        raise BadInput(f"{source}:1: the key profile is missing")
    stated = whole(*scalar(fields["num_cand"], "num_cand")) if "num_cand" in fields else None
    limit = MAX_CANDIDATES if stated is None else min(stated, MAX_CANDIDATES)
    ballots = []
    for ballot in items(fields["profile"], "the profile"):
        ballots.append([whole(*scalar(node, "a candidate")) for node in items(ballot, "a ballot", True)])
        if ballots[-1] and max(ballots[-1]) >= limit:
            raise BadInput(
                f"{source}:{ballot.line}: ballot {len(ballots)} names the unknown candidate"
                f" {max(ballots[-1])}; they run from 0 to {limit - 1}"
            )
    tally = Tally(source)
    for candidate in range(max((c + 1 for b in ballots for c in b), default=0) if stated is None else stated):
        tally.add_candidate(str(candidate), "", f"{source}:{fields.get('num_cand', fields['profile']).line}")
    weights = None
    if listed := fields.get("voter_weights"):
        weights = [number(*scalar(node, "a weight")) for node in items(listed, "voter_weights")]
        if len(weights) != len(ballots):
            raise BadInput(f"{source}:{listed.line}: {len(weights)} weights for {len(ballots)} ballots")
    for voter, places in enumerate(ballots):
        tally.add_ballot(places, 1 if weights is None else weights[voter])
    if size := fields.get("committeesize"):
        k = whole(*scalar(size, "committeesize"))
        return tally.election(k, f"the committeesize on line {size.line}")
    return tally.election()
