"""GLOP proposes payments for a given committee, and the exact check decides."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np
from ortools.linear_solver.python import model_builder_helper as lp
from scipy.sparse import block_array, csr_array, csr_matrix, diags_array, eye_array

from nashcore_cli.elections.exact.claim import Claim
from nashcore_cli.elections.exact.payments import Payments, check_payments
from nashcore_cli.elections.search.sparse import Approvals, Deadline, Floats, Integers
from nashcore_cli.errors import BadInput, FalseClaim

MAX_PAYMENTS = 500_000
ROUNDINGS: tuple[Callable[[float], Fraction], ...] = (
    lambda value: Fraction(int(value * 10**3), 10**3),
    lambda value: Fraction(int(value * (10**9 - 100)), 10**9),  # inward, past the solver's tolerance
    lambda value: Fraction(value).limit_denominator(10**4),  # for ties, which the Droop quota allows
)


def _solve(
    claim: Claim, approvals: Approvals, payers: Integers, paid: Integers, deadline: Deadline
) -> Floats | None:
    """Minimise the largest load. The variables are the payments, the reserves and that load."""
    seats, entries, ballots = np.array(claim.seats), np.arange(len(paid)), len(approvals.shares)
    money = approvals.shares * (claim.k + claim.droop)
    payer = csr_array((np.ones(len(paid)), (entries, payers)), (len(paid), ballots))
    receipts = csr_array((money[payers], (paid, entries)), (len(seats), len(paid)))
    reserves = (approvals.matrix.T @ diags_array(money)).tocsr()[seats < approvals.capacities]
    matrix = block_array(
        [
            [payer.T @ diags_array(seats[paid] * 1.0), eye_array(ballots), None],  # = 1
            [eye_array(len(paid)), -payer, None],  # ≤ 0, like the next two
            [receipts, None, csr_array(-np.ones((len(seats), 1)))],
            [None, reserves, csr_array(-np.ones((reserves.shape[0], 1)))],
        ]
    )
    rows, variables = matrix.shape
    budget_rows, cost = np.arange(rows) < ballots, 1.0 * (np.arange(variables) == variables - 1)
    model, solver = lp.ModelBuilderHelper(), lp.ModelSolverHelper("glop")
    bounds = np.where(budget_rows, 1, -np.inf), 1.0 * budget_rows
    model.fill_model_from_sparse_data(np.zeros(variables), 1 + cost, cost, *bounds, csr_matrix(matrix))
    solver.set_time_limit_in_seconds(deadline.left)
    solver.solve(model)
    if not solver.has_solution() or solver.objective_value() > 1 + 1e-7:
        return None
    return np.array(solver.variable_values()[: len(paid)]).clip(0, 1)


def find_payments(
    claim: Claim, approvals: Approvals, deadline: Deadline
) -> tuple[Payments, list[Fraction]] | None:
    """Return payments that pass the exact check, with their loads, or None if none are found."""
    pairs = approvals.matrix.tocoo()
    winning = np.array(claim.seats)[pairs.col] > 0
    payers, paid = pairs.row[winning], pairs.col[winning]
    if len(paid) > MAX_PAYMENTS or not deadline.left:
        return None
    values = _solve(claim, approvals, payers, paid, deadline)
    if values is None:
        return None
    for rounding in ROUNDINGS:
        payments: list[dict[int, Fraction]] = [{} for _ in claim.election.ballots]
        for ballot, candidate, value in zip(payers.tolist(), paid.tolist(), values.tolist()):
            if amount := rounding(value):
                payments[ballot][candidate] = amount
        try:
            return payments, check_payments(claim, payments)
        except (FalseClaim, BadInput):
            continue
    return None
