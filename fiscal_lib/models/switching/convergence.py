"""Have the chains mixed? Split R-hat and the effective sample size, both computed on ranks."""

import numpy as np
from scipy import fft
from scipy.special import ndtri

from fiscal_lib.core.types import Array


def convergence(draws: Array) -> tuple[Array, Array]:
    """Split R-hat and effective sample size of each quantity, from (length, chains, quantities).

    Draws are replaced by the normal scores of their ranks, so heavy tails do no harm, and each
    chain is cut in two, so a drift counts as a disagreement. With W the variance within the
    halves and V the variance of them all, ``R-hat = sqrt(V / W)``. The effective sample size is
    the number of draws over ``1 + 2 (sum of autocorrelations)``, the sum being cut by Geyer's rule.
    """
    length, chains, _ = draws.shape
    half = length // 2
    total = 2 * half * chains
    scores = ndtri((np.arange(total) + 5 / 8) / (total + 1 / 4))
    padded = fft.next_fast_len(2 * half)
    r_hats, sizes = [], []
    for quantity in draws[: 2 * half].T:
        ranked = np.empty(total)
        ranked[quantity.ravel().argsort()] = scores
        halves = ranked.reshape(2 * chains, half)
        means = halves.mean(axis=1, keepdims=True)
        power = (np.abs(fft.rfft(halves - means, padded)) ** 2).mean(axis=0)
        autocovariance = fft.irfft(power, padded)[:half] / half
        within = autocovariance[0] * half / (half - 1)
        overall = autocovariance[0] + means.var(ddof=1)
        correlation = 1 - (within - autocovariance) / overall
        correlation[0] = 1
        pairs = np.minimum.accumulate(correlation[: half // 2 * 2].reshape(-1, 2).sum(axis=1))
        r_hats.append(np.sqrt(overall / within))
        sizes.append(total / max(2 * pairs[pairs > 0].sum() - 1, 1))
    return np.array(r_hats), np.array(sizes)
