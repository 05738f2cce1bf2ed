"""The slow, sure way to solve one quantile regression: SciPy's HiGHS."""

import numpy as np

from fiscal_lib.core.errors import InputError
from fiscal_lib.core.types import Array
from fiscal_lib.core.validation import COLLINEAR

TOLERANCES = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}


def linear_program(outcome: Array, regressors: Array, quantile: float) -> tuple[Array, int]:
    """Coefficients (k,) and the rank of `regressors` (n, k). Redundant columns get zero.

    Solves the dual, whose shadow prices are the coefficients::

        max y'w  subject to  X'w = 0,  q - 1 <= w <= q
    """
    from scipy import linalg, optimize  # slow to import, and seldom needed

    lengths = np.linalg.norm(regressors, axis=0)
    lengths[lengths == 0] = 1
    basis, triangle, order = linalg.qr(regressors / lengths, mode="economic", pivoting=True)
    rank = int((np.abs(np.diag(triangle)) > COLLINEAR).sum())
    basis, fit = basis[:, :rank], outcome @ basis[:, :rank]
    errors = outcome - basis @ fit
    if rank and (scale := np.abs(errors).mean()):
        solution = optimize.linprog(
            -errors / scale,
            A_eq=basis.T,
            b_eq=np.zeros(rank),
            bounds=(quantile - 1, quantile),
            options=TOLERANCES,
        )
        if not solution.success:
            raise InputError(
                f"A regression at quantile {quantile:g} could not be solved ({solution.message}). "
                "Look for extreme values or nearly collinear columns."
            )
        fit = fit - scale * solution.eqlin.marginals
    coefficients = np.zeros(len(lengths))
    coefficients[order[:rank]] = np.linalg.solve(triangle[:rank, :rank], fit)
    return coefficients / lengths, rank
