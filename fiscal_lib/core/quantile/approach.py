"""Get close to the optimum cheaply, to learn which rows the fit is likely to pass through."""

import numpy as np

from fiscal_lib.core.types import Array

# These set the speed alone: the answer is exact whatever they are.
STEPS = 30
STRIDE = 1.5
RELAXATION = 1.8


def approach(errors: Array, basis: Array, quantile: Array) -> Array:
    """Take steps of the alternating direction method of multipliers, in single precision.

    Each step clips, then projects on the regressors: two products with `basis`, and no solving.
    The state converges to ``residual + stride * weight``, where a row's weight is q above the
    fit, q - 1 below it, and in between on it.

    Parameters
    ----------
    errors : (designs, problems, n), least-squares residuals of typical size 1
    basis : (designs, n, k), orthonormal columns
    quantile : (designs, problems, 1)

    Returns
    -------
    (designs, problems, n): positive above the fit, negative below, nearest zero on it
    """
    # One copy, with its long axis last, serves both products: three times as fast as two copies.
    rows = np.ascontiguousarray(basis.mT, dtype=np.float32)
    half = (0.5 * STRIDE / np.sqrt(quantile * (1 - quantile))).astype(np.float32)
    # Measured from the middle of the weights' range, every problem clips to [-1, 1].
    middle = np.full(errors.shape, 2 * quantile - 1, np.float32)
    state = np.clip(errors, -1e6, 1e6).astype(np.float32) / half
    target = state - middle @ rows.mT @ rows
    state = state - middle
    for _ in range(STEPS):
        weights = state.clip(-1, 1)
        change = weights - state
        weights += change
        change += target
        change -= weights @ rows.mT @ rows
        change *= RELAXATION
        state += change
    return state.astype(float)
