"""The fractional Nash core under Assumption 1, by an interior-point method and Newton's method.

Let y = w·x, φ = Ay, and let s_c be Σ 1/φ_v over c's supporters, in quotas. The payment conditions are

    y = x/s,    x_c = 0 where s_c < 1,    x_c = h_c where s_c > 1,    w = min(1, 1/s),

the optimality conditions of the Kroer-Peters convex program. Write log s = over - under, both positive,
and drive x·under and (h - x)·over to zero together. Each step solves one system with a row a candidate.
Near the end it is plain which x are 0 or h, and Newton's method on the rest reaches rounding error.
"""

from typing import NamedTuple

import numpy as np

from nashcore_cli.elections.search.sparse import Approvals, Deadline, Flags, Floats

MAX_STEPS = 300
GOAL = 1e-12
DENSE_BLOCK = 1 << 20  # entries


class Residuals(NamedTuple):
    """How far a pair (w, x) is from a proportional payment. The coupling of w and x holds exactly."""

    affordability: float  # the largest difference between a candidate's receipts and x_c, in quotas
    stability: float  # the largest excess of s_c over the quota where x_c < h_c, in quotas
    size: float  # |Σx - k|


def _support(approvals: Approvals, k: int, amounts: Floats) -> Floats:
    return k * approvals.support(1 / approvals.utilities(amounts))


def residuals(approvals: Approvals, k: int, weights: Floats, selection: Floats) -> Residuals:
    if not approvals.utilities(weights * selection).min() > 1e-200:
        return Residuals(np.inf, np.inf, np.inf)
    support = _support(approvals, k, weights * selection)
    return Residuals(
        float(np.abs(selection * (weights * support - 1)).max()),
        float(np.max(support[selection < approvals.capacities] - 1, initial=0)),
        float(abs(selection.sum() - k)),
    )


def _curvature(approvals: Approvals, k: int, amounts: Floats) -> Floats:
    """-∂s/∂y, which is Aᵀ·diag(k·share/φ²)·A."""
    matrix, roots = approvals.matrix, np.sqrt(k * approvals.shares) / approvals.utilities(amounts)
    ballots, candidates = matrix.shape
    result = np.zeros((candidates, candidates))
    dense = matrix.nnz * 14 > ballots * candidates  # then dense products are the faster
    rows = DENSE_BLOCK // candidates if dense else DENSE_BLOCK // 16
    for start in range(0, ballots, rows):
        block = matrix[start : start + rows]
        block.data = np.repeat(roots[start : start + rows], np.diff(block.indptr))
        block = block.toarray() if dense else block
        result += block.T @ block
    return result


def _polish(approvals: Approvals, k: int, amounts: Floats, zero: Flags, full: Flags) -> tuple[Floats, Floats]:
    """Solve s = 1 for the partly chosen and y·s = h for the full, by the shortest Newton steps."""
    capacities, chosen = approvals.capacities, ~zero
    amounts, previous = np.where(zero, 0, amounts), np.inf
    for _ in range(8 if approvals.utilities(amounts).min() > 0 else 0):
        support = _support(approvals, k, amounts)
        error = np.log(np.where(full, amounts * support / capacities, support)[chosen])
        if not 1e-15 < np.abs(error).max() < previous / 2:
            break
        previous = np.abs(error).max()
        slope = np.diag(full * 1.0) - _curvature(approvals, k, amounts) * amounts / support[:, None]
        step = np.linalg.lstsq(slope[np.ix_(chosen, chosen)], -error, rcond=1e-11)[0]
        amounts[chosen] *= 1 + np.clip(step, -1 + 1e-9, 1)
    amounts = np.minimum(amounts, capacities)
    whole = np.round(amounts)
    amounts = np.where(~full & (np.abs(amounts - whole) < 1e-14), whole, amounts)
    return np.where(full, amounts / capacities, 1.0), np.where(full, capacities, amounts).astype(float)


def _longest(values: Floats, changes: Floats) -> float:
    """The longest step, up to 1, that keeps the values well above zero."""
    return 1 / max(1.0, float((-changes / values).max()) / 0.98)


def solve(approvals: Approvals, k: int, deadline: Deadline) -> tuple[Floats, Floats]:
    """The best weights and selection found. Every candidate must have a supporter."""
    capacities = approvals.capacities.astype(float)
    # Start with each voter's money split equally. The products shrink in proportion to these amounts, so
    # that a candidate with a millionth of the support is treated at its own scale.
    selection = scale = np.minimum(_support(approvals, k, np.ones(len(capacities))), capacities / 2)
    room, over, under = capacities - selection, selection / capacities, 1 - selection / capacities
    best, best_error, length = (np.ones(len(selection)), selection), np.inf, 0.0
    identity, next_polish = np.eye(len(selection)), 1e-7
    for _ in range(MAX_STEPS):
        amounts = selection * np.exp(under - over)
        support = _support(approvals, k, amounts)
        error = np.log(support) - over + under
        gap, worst = float(np.mean((selection * under + room * over) / scale)) / 2, np.abs(error).max()
        if max(gap, worst * 1e-3) < next_polish:
            next_polish = gap / 30
            zero, full = selection < scale * under, room < scale * over
            pair = _polish(approvals, k, amounts, zero & ~full, full)
            if (found := max(residuals(approvals, k, *pair))) < best_error:
                best, best_error = pair, found
        if best_error <= GOAL * k or not gap > 1e-30 or not deadline.left:
            break
        target = scale * gap * max(0.05, (1 - length) ** 2 / 2, min(0.5, worst))
        mixing = _curvature(approvals, k, amounts) * amounts / support[:, None]
        drift = target / room - over - target / selection + under
        system = mixing / selection + (identity - mixing) * (over / room + under / selection)
        try:
            change = np.linalg.solve(system, error - drift + mixing @ drift)
        except np.linalg.LinAlgError:
            change = np.linalg.lstsq(system, error - drift + mixing @ drift)[0]
        more_over = (target + over * change) / room - over
        more_under = (target - under * change) / selection - under
        length = min(
            _longest(np.concatenate([selection, room]), np.concatenate([change, -change])),
            _longest(np.concatenate([over, under]), np.concatenate([more_over, more_under])),
            1 / max(1.0, float(np.abs(more_over - more_under).max())),
        )
        selection, room = selection + length * change, room - length * change
        over, under = over + length * more_over, under + length * more_under
    return best
