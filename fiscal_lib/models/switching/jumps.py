"""Metropolis-Hastings jumps between the posterior's modes, which Gibbs steps rarely leave.

The prior treats the base regime differently from the others, so each way of labelling the regimes
is a mode with its own mass. When coefficients switch, so is leaving a regime unused. And the
data may allow several quite different ways of dividing the dates between regimes.
"""

import numpy as np
from scipy.special import xlogy

from fiscal_lib.core.types import Array
from fiscal_lib.models.switching import markov
from fiscal_lib.models.switching.batch import accepted
from fiscal_lib.models.switching.posterior import Posterior
from fiscal_lib.models.switching.regression import Regression
from fiscal_lib.models.switching.stand_in import StandIn
from fiscal_lib.models.switching.structure import Parameters

LONGEST_EPISODE = 4


def reverse(model: Posterior, point: Parameters, moments: Array, rng: np.random.Generator) -> None:
    """Propose reversing the labels. The paths must be drawn again afterwards."""
    new, log_ratio = _reversed(model, point)
    log_ratio += _log_prior_of_rest(model, new) - _log_prior_of_rest(model, point)
    for column in range(model.n):
        log_ratio += Regression(model, new, moments[:, ::-1], column).propose(rng)
        log_ratio -= Regression(model, point, moments, column).refresh(rng)
    point.adopt(new, accepted(log_ratio, rng))


def _reversed(model: Posterior, point: Parameters) -> tuple[Parameters, Array]:
    """A and the precisions under the reversed labels, with the log Jacobian of the change.

    The likelihood sees only A times the root of the precision. A switching equation may split that
    product freely, and does so to keep each regime's A as long as it was, which the prior likes.
    """
    new, regimes, entries = model.blank(len(point)), model.regimes, model.free.sum(axis=0)
    product = point.contemporaneous * np.sqrt(point.precision)[:, :, None]
    lengths = np.diag(model.precision)[-model.n :] @ product**2
    growth, last = (lengths[:, ::-1] / lengths)[:, 1:], point.precision[:, -1:]
    new.precision[:, 1:] = np.where(
        model.switches, point.precision[:, 1:] * growth, point.precision[:, -2::-1] / last
    )
    new.contemporaneous[:] = product[:, ::-1] / np.sqrt(new.precision)[:, :, None]
    # Rounding must not let an equation that does not switch differ between regimes.
    new.unscaled[..., ~model.switches] = new.unscaled[:, :1][..., ~model.switches]
    new.stay[:] = point.stay[:, ::-1]
    log_jacobian = np.where(
        model.switches,
        (1 - entries / 2) * np.log(growth).sum(axis=1),
        (entries / 2 - regimes) * np.log(last[:, 0]),
    )
    return new, log_jacobian.sum(axis=1)


def _log_prior_of_rest(model: Posterior, point: Parameters) -> Array:
    """Of A and the precisions, up to a constant."""
    spread = np.diag(model.precision)[-model.n :, None]
    penalty = (spread * point.contemporaneous[:, : model.prior_count] ** 2).sum(axis=(1, 2, 3))
    return np.asarray(model.log_precision_prior(point.precision) - penalty / 2)


def shuffle(model: Posterior, point: Parameters, rng: np.random.Generator) -> tuple[Array, Array]:
    """Propose exchanging two regimes other than the base, and return the filter's output.

    The prior does not change, but which regimes are neighbours does, and so the likelihood.
    """
    order, pair = np.arange(model.regimes), 1 + rng.choice(model.regimes - 1, 2, replace=False)
    order[pair] = pair[::-1]
    new = Parameters(*(array[:, order] for array in point.arrays()))
    return _judge(model, point, new, np.zeros(len(point)), rng)


def leap(
    model: Posterior, point: Parameters, stand_in: StandIn, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Propose a point near any mode that any chain found in the warm-up. Returns as `shuffle`."""
    log_prior, log_q = stand_in.log_densities(point)
    new, its_prior, its_q = stand_in.draw(len(point), rng)
    return _judge(model, point, new, its_prior - its_q - (log_prior - log_q), rng)


def _judge(
    model: Posterior, point: Parameters, new: Parameters, handicap: Array, rng: np.random.Generator
) -> tuple[Array, Array]:
    (filtered, before), (proposed, after) = model.filter(point), model.filter(new)
    jumped = accepted(after - before + handicap, rng)
    point.adopt(new, jumped)
    return np.where(jumped, proposed, filtered), np.where(jumped, after, before)


def move_episode(
    model: Posterior, point: Parameters, paths: markov.Path, rng: np.random.Generator
) -> markov.Path:
    """Propose moving a few unusual dates out of the base regime, or back into it.

    An unused regime's scales come from their very wide prior and fit no date, so the filter would
    leave it unused for thousands of sweeps. Here the scales are integrated out.
    """
    inside = _choose_episodes(model, point, rng)
    proposed = np.where(inside & (paths < 2), 1 - paths, paths)
    new = point[:]
    log_ratio = _log_path(model, new, proposed, rng) - _log_path(model, point, paths, rng)
    jumped = accepted(log_ratio, rng)
    point.adopt(new, jumped)
    return np.where(jumped[:, None], proposed, paths)


def _choose_episodes(model: Posterior, point: Parameters, rng: np.random.Generator) -> np.ndarray:
    """A run of dates for each chain, (B, T + 1). It depends on nothing that the jump changes."""
    shocks = model.rows @ point.unscaled[:, 0]
    running = np.pad(np.vecdot(shocks, shocks).cumsum(axis=1), ((0, 0), (1, 0)))
    dates = np.arange(running.shape[1])
    first = np.tile(dates[:-1], LONGEST_EPISODE)
    last = np.minimum(first + np.arange(1, LONGEST_EPISODE + 1).repeat(dates[-1]), dates[-1])
    surprise = ((running[:, last] - running[:, first]) / (last - first)) ** 2
    weights = (surprise * surprise).cumsum(axis=1)
    pick = (weights < rng.random((len(point), 1)) * weights[:, -1:]).sum(axis=1)
    return (first[pick, None] < dates) & (dates <= last[pick, None])


def _log_path(
    model: Posterior, point: Parameters, paths: markov.Path, rng: np.random.Generator
) -> Array:
    """The log density of paths and data with the scales integrated out. Redraws the scales."""
    moments, moves = model.moments(paths), markov.count_moves(paths, model.regimes)
    known = point.standardised()
    known[:, 1:, : model.constant + 1, model.switches] = 0
    total = np.vecdot(np.linalg.slogdet(known[:, :, -model.n :])[1], moves.sum(axis=2))
    total -= (known * (moments @ known)).sum(axis=(1, 2, 3)) / 2
    total += xlogy(moves, markov.transition_matrix(point.stay)).sum(axis=(1, 2))
    for column in np.flatnonzero(model.switches):
        total += Regression(model, point, moments, int(column)).rescale(rng)
    return total
