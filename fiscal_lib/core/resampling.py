"""The residual bootstrap of a VAR, on all draws at once."""

from dataclasses import dataclass

import numpy as np
from tqdm import tqdm

from fiscal_lib.core.dynamics import simulate
from fiscal_lib.core.lags import lag_coefficients, lag_matrix
from fiscal_lib.core.least_squares import least_squares, residual_covariance
from fiscal_lib.core.types import Array, Seed
from fiscal_lib.core.validation import require_integer

# Numbers held per batch of draws: small enough for the processor's cache, whatever the model.
BATCH_NUMBERS = 500_000


@dataclass(frozen=True, eq=False)
class BootstrapDraws:
    """A VAR re-estimated on each artificial sample.

    Attributes
    ----------
    coefficients : (draws, k, n)
    lag_matrices : (draws, p, n, n)
    covariance : (draws, n, n)
    """

    coefficients: Array
    lag_matrices: Array
    covariance: Array


def generator(seed: Seed) -> np.random.Generator:
    """The random generator for a `seed`, which is a whole number or already a generator."""
    if not isinstance(seed, np.random.Generator):
        require_integer(seed, "seed")
    return np.random.default_rng(seed)


def resample_rows(residuals: Array, draws: int, rng: np.random.Generator) -> Array:
    """(draws, T, n): whole rows drawn with replacement, which keeps their correlation."""
    return residuals[rng.integers(len(residuals), size=(draws, len(residuals)))]


def residual_bootstrap(
    values: Array, lags: int, exog: Array | None, draws: int, seed: Seed
) -> BootstrapDraws:
    """Fit a VAR to `values` (T, n), rebuild the sample from resampled residuals, and refit.

    Each artificial sample starts from the first p actual rows and keeps `exog` (T, m) as it is.
    Residuals are scaled by ``sqrt(T / (T - k))``, since fitting k coefficients shrinks them.
    No draw is dropped, explosive or not.
    """
    require_integer(draws, "draws", minimum=1)
    rng = generator(seed)
    outcomes, regressors = lag_matrix(values, lags, exog)
    coefficients, residuals = least_squares(outcomes, regressors)
    (rows, k), n = regressors.shape, values.shape[1]
    lag_matrices = lag_coefficients(coefficients, lags)
    deterministic = regressors[:, n * lags :] @ coefficients[n * lags :]
    pool = residuals * np.sqrt(rows / (rows - k))

    refitted, covariance = np.empty((draws, k, n)), np.empty((draws, n, n))
    size = max(1, BATCH_NUMBERS // (rows * (k + n)))
    for first in tqdm(range(0, draws, size), desc="Bootstrap", delay=5, leave=False):
        batch = slice(first, min(first + size, draws))
        inputs = deterministic + resample_rows(pool, batch.stop - first, rng)
        samples = simulate(lag_matrices, values[:lags], inputs)
        refitted[batch], errors = least_squares(*lag_matrix(samples, lags, exog))
        covariance[batch] = residual_covariance(errors, k)
    return BootstrapDraws(refitted, lag_coefficients(refitted, lags), covariance)
