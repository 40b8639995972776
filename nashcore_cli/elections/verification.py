"""Reading a saved result, and checking it against an election."""

import json
from dataclasses import dataclass
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Any

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.saved import Document, check_proof, check_version, checksum, read_claim
from nashcore_cli.elections.model import quoted
from nashcore_cli.elections.profiles import ElectionLike, as_election
from nashcore_cli.elections.readers.text import decode, read_bytes
from nashcore_cli.errors import BadInput, FalseClaim, NoVerdict


@dataclass(frozen=True)
class Verified:
    claim: Claim
    exact: bool  # False for a fractional result, which is numerical and proves nothing about a committee
    margin: Fraction | None = None
    residual: float | None = None  # the largest, of a fractional result


def read_result(path: str | PathLike[str]) -> dict[str, Any]:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise BadInput(f"the key {quoted(key)} appears twice")
            found[key] = value
        return found

    text = decode(read_bytes(Path(path)), str(path))
    try:
        document: dict[str, Any] = json.loads(text, object_pairs_hook=unique)
        check_version(document)
    except json.JSONDecodeError as error:
        raise BadInput(f"{path}:{error.lineno}: not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise BadInput(f"{path}: the JSON is nested too deeply, or holds too long a number") from None
    except BadInput as error:
        raise BadInput(f"{path}: {error}") from None
    return document


def verify(election: ElectionLike, document: Document, *, exact: bool = False) -> Verified:
    """Returns only if the result holds. Raises FalseClaim, BadInput, or NoVerdict for no certificate.

    A fractional result holds numerically at best, so with `exact` it gives NoVerdict.
    """
    claim = read_claim(as_election(election), document)
    if document["method"] == "fractional":
        from nashcore_cli.elections.recompute import recompute

        if any(document.get(key) not in (None, False) for key in ("verdict", "proof", "exact")):
            raise FalseClaim(
                "a fractional result is numerical, and cannot claim a verdict, a proof or exactness"
            )
        verified = Verified(claim, exact=False, residual=max(recompute(claim, document).residuals))
    else:
        loads = check_proof(claim, document)
        if document.get("verdict", "core") != "core":
            raise FalseClaim("the stated verdict is not the one that the certificate proves")
        verified = Verified(claim, exact=True, margin=1 - max(loads) if loads else None)
    if "checksum" in document and document["checksum"] != checksum(document):
        raise FalseClaim("the result was changed after it was written: its checksum differs")
    if exact and not verified.exact:
        raise NoVerdict("the fractional result holds numerically, but an exact proof was demanded")
    return verified
