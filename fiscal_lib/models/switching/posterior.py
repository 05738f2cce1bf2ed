"""The likelihood and the prior density, at a batch of points."""

from functools import cached_property

import numpy as np
from scipy.special import gammaln, xlogy

from fiscal_lib.core.lags import lag_matrix
from fiscal_lib.core.types import Array
from fiscal_lib.models.switching import markov
from fiscal_lib.models.switching.prior import SimsZhaPrior
from fiscal_lib.models.switching.structure import Flags, Parameters, lay_out, simultaneous_blocks

LOG_TWO_PI = float(np.log(2 * np.pi))
# Points evaluated at once: few enough that their residuals stay in the processor's cache.
CHUNK = 128


def data_rows(values: Array, lags: int) -> Array:
    """The rows that `structure` describes, (..., T - p, m), from levels (..., T, n)."""
    today, past = lag_matrix(values, lags)
    return np.concatenate([-past, today - past[..., : values.shape[-1]]], axis=-1)


class Posterior:
    """A model and its data.

    Parameters
    ----------
    rows : (T, m) from `data_rows`, or (B, T, m) to give each chain a data set of its own
    precision : (m, m), the prior precision of one column of coefficients
    free : (n, n), which variables (rows) enter which equations (columns) within the period
    switches : (n,), which equations' coefficients switch
    """

    def __init__(
        self,
        rows: Array,
        precision: Array,
        prior: SimsZhaPrior,
        free: Flags,
        switches: Flags,
        regimes: int,
    ) -> None:
        self.rows, self.precision, self.prior = rows, precision, prior
        self.free, self.switches, self.regimes = free, switches, regimes
        self.n = len(free)
        self.constant = len(precision) - self.n - 1  # its row, which is also the count of lag rows
        self.lags = self.constant // self.n
        self.blocks = simultaneous_blocks(free)
        self.equations = lay_out(free, switches, regimes, precision)
        # How many times the prior applies to a coefficient that all regimes share.
        self.prior_count = regimes if switches.any() else 1
        self.stay_shape = (prior.duration - 1) * (regimes - 1)

    @property
    def parameter_count(self) -> int:
        others = self.regimes - 1
        coefficients = sum(eq.size + eq.switches * others * self.n for eq in self.equations)
        return coefficients + others * self.n + (self.regimes if others else 0)

    def blank(self, batch: int) -> Parameters:
        """Points with zero coefficients, and scales and precisions of one, to be filled in."""
        lead, n = (batch, self.regimes), self.n
        return Parameters(
            np.zeros((*lead, len(self.precision), n)),
            np.ones((*lead, n, n)),
            np.ones((*lead, n)),
            np.ones(lead),
        )

    @cached_property
    def _products(self) -> Array:
        outer = self.rows[..., :, None] * self.rows[..., None, :]
        return outer.reshape(*self.rows.shape[:-1], -1)

    def moments(self, paths: markov.Path) -> Array:
        """Sums of ``row' row`` over each path's dates in each regime, (B, K, m, m)."""
        inside = (paths[:, None, 1:] == np.arange(self.regimes)[:, None]).astype(float)
        sums = self._per_data_set(inside) @ self._products
        return sums.reshape(len(paths), self.regimes, *self.precision.shape)

    def _per_data_set(self, vectors: Array) -> Array:
        """One tall matrix for all the chains that share their data: a single product is faster."""
        return vectors.reshape(*self.rows.shape[:-2], -1, vectors.shape[-1])

    def log_densities(self, point: Parameters) -> Array:
        """Of each observation under each regime, (B, K, T)::

        ln|det A| + sum over j of (ln precision[j] - precision[j] residual[j]^2 - ln 2 pi) / 2
        """
        weights = point.standardised()
        stacked = self._per_data_set(weights.mT)
        shocks = (stacked @ np.ascontiguousarray(self.rows.mT)).reshape(*point.precision.shape, -1)
        volume = np.linalg.slogdet(weights[..., -self.n :, :])[1] - self.n * LOG_TWO_PI / 2
        return volume[..., None] - np.einsum("bkjt,bkjt->bkt", shocks, shocks) / 2

    def filter(self, point: Parameters) -> tuple[Array, Array]:
        """Filtered probabilities and log likelihood, as `markov.hamilton_filter` gives them."""
        transition = markov.transition_matrix(point.stay)
        return markov.hamilton_filter(self.log_densities(point), transition)

    def log_likelihood(self, point: Parameters) -> Array:
        starts = range(0, len(point), CHUNK)
        return np.concatenate([self.filter(point[at : at + CHUNK])[1] for at in starts])

    def log_prior(self, point: Parameters) -> Array:
        """The log density in the coefficients, scales, precisions and staying probabilities."""
        prior, total = self.prior, np.zeros(len(point))
        for equation in self.equations:
            vector, precision = equation.read(point.unscaled), equation.prior_precision
            total += (np.linalg.slogdet(precision)[1] - equation.size * LOG_TWO_PI) / 2
            total -= np.vecdot(vector @ precision, vector) / 2
        if self.regimes == 1:
            return total
        scales = point.scales[:, 1:, :, self.switches] / prior.scale_deviation
        total -= ((scales**2 + LOG_TWO_PI) / 2 + np.log(prior.scale_deviation)).sum(axis=(1, 2, 3))
        staying = np.log(self.stay_shape) + xlogy(self.stay_shape - 1, point.stay)
        return total + self.log_precision_prior(point.precision) + staying.sum(axis=1)

    def log_precision_prior(self, precision: Array) -> Array:
        shape, rate = self.prior.precision_shape, self.prior.precision_rate
        free = precision[:, 1:]
        each = shape * np.log(rate) - gammaln(shape) + xlogy(shape - 1, free) - rate * free
        return np.asarray(each.sum(axis=(1, 2)))

    def constant_pull(self, lag_coefficients: Array) -> Array:
        """The prior's link from unscaled lag coefficients (..., n p) to a regime's constant.

        The log prior holds minus this times the constant. It is the one term that changes when a
        switching equation flips its sign in one regime only.
        """
        return lag_coefficients @ self.precision[: self.constant, self.constant]
