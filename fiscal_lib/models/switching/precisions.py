"""Drawing the shocks' precisions, and sliding along the ridges that tie them to the coefficients.

Doubling an equation and quartering its precision leaves a regime's likelihood unchanged. Plain
Gibbs steps cross such a ridge slowly, so each ridge gets a move of its own.
"""

import numpy as np

from fiscal_lib.core.types import Array
from fiscal_lib.models.switching.batch import accepted
from fiscal_lib.models.switching.posterior import Posterior
from fiscal_lib.models.switching.structure import Parameters

# Degrees of freedom of the proposal for a stretch: its tails must be heavier than the target's.
TAILS = 8


def draw_precisions(
    model: Posterior, point: Parameters, moments: Array, dates: Array, rng: np.random.Generator
) -> None:
    """Draw each precision from its gamma distribution, then stretch each equation against it."""
    shape, rate = model.prior.precision_shape, model.prior.precision_rate
    coefficients = point.coefficients()
    squares = np.maximum((coefficients * (moments @ coefficients)).sum(axis=-2), 0)
    point.precision[:, 1:] = rng.gamma(
        shape + dates[:, 1:, None] / 2, 1 / (rate + squares[:, 1:] / 2)
    )

    sizes = np.array([equation.size for equation in model.equations])
    penalties = squares[:, 0].copy()
    for equation in model.equations:
        vector = equation.read(point.unscaled)
        penalties[:, equation.column] += np.vecdot(vector @ equation.prior_precision, vector)
    power = (sizes + dates[:, :1]) / 2 - (model.regimes - 1) * shape
    factor, log_ratio = _propose(power, penalties / 2, rate * point.precision[:, 1:].sum(1), rng)
    factor = np.where(accepted(log_ratio, rng), factor, 1)
    point.unscaled *= factor[:, None, None]
    point.precision[:, 1:] /= factor[:, None] ** 2
    for column in np.flatnonzero(model.switches):
        _stretch_regimes(model, point, int(column), rng)


def _stretch_regimes(
    model: Posterior, point: Parameters, column: int, rng: np.random.Generator
) -> None:
    """Rescale, and perhaps flip, a switching equation in each regime but the base."""
    prior, constant = model.prior, model.constant
    own, scales = point.unscaled[:, 1:, constant:, column], point.scales[:, 1:, :, column]
    precision = point.precision[:, 1:, column]
    penalty = own**2 @ np.diag(model.precision)[constant:]
    penalty += np.vecdot(scales, scales) / prior.scale_deviation**2
    power = (model.free[:, column].sum() + 1 + model.n) / 2 - prior.precision_shape
    factor, log_ratio = _propose(power, penalty / 2, prior.precision_rate * precision, rng)
    factor *= rng.choice([-1, 1], factor.shape)
    pull = model.constant_pull(point.unscaled[:, 0, :constant, column])
    log_ratio -= (factor - 1) * pull[:, None] * own[..., 0]
    factor = np.where(accepted(log_ratio, rng), factor, 1)
    own *= factor[..., None]
    scales *= factor[..., None]
    precision /= factor**2


def _propose(
    power: Array | float, rising: Array, falling: Array, rng: np.random.Generator
) -> tuple[Array, Array]:
    """A stretch ``exp(u / 2)`` and its log acceptance ratio against no stretch, u = 0.

    The log density of u is ``power u - rising exp(u) - falling exp(-u)``. The proposal is a
    Student's t fitted at its peak.
    """
    curvature = np.sqrt(power**2 + 4 * rising * falling)
    reach = curvature + np.abs(power)
    peak = np.log(np.where(np.greater(power, 0), reach / (2 * rising), 2 * falling / reach))
    u = peak + rng.standard_t(TAILS, peak.shape) / np.sqrt(curvature)

    def weight(at: Array) -> Array:
        target = power * at - rising * np.exp(at) - falling * np.exp(-at)
        return target + (TAILS + 1) / 2 * np.log1p(curvature * (at - peak) ** 2 / TAILS)

    return np.exp(u / 2), weight(u) - weight(np.zeros_like(u))
