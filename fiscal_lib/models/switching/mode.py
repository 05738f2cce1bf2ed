"""The posterior mode, found by climbing from the sampler's best draws."""

from dataclasses import dataclass
from itertools import combinations_with_replacement, cycle, product
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from fiscal_lib.core.results import Result
from fiscal_lib.core.types import Array
from fiscal_lib.models.switching import coordinates
from fiscal_lib.models.switching.batch import cholesky
from fiscal_lib.models.switching.posterior import Posterior
from fiscal_lib.models.switching.sampler import Chains
from fiscal_lib.models.switching.structure import Parameters

STARTS = 4
WORTHWHILE = 1e-3  # a gain in the log posterior
ROUGH, FINE = 0.02, 1e-4  # the slopes at which a climb stops
STEP = 1e-5  # of the finite differences, in posterior standard deviations


@dataclass(frozen=True, eq=False, repr=False)
class PosteriorMode(Result):
    """The highest point of the posterior that the search found, with regimes from calm to volatile.

    Attributes
    ----------
    log_posterior, log_likelihood
        The first is the second plus the log prior, in the parameters that Dynare uses.
    volatility, transition
        As in `SwitchingResult`.
    filtered, smoothed
        Each regime's probability at each date, given the data so far and given all of them.
    """

    log_posterior: float
    log_likelihood: float
    volatility: pd.DataFrame
    transition: pd.DataFrame
    filtered: pd.DataFrame
    smoothed: pd.DataFrame

    def _summary(self) -> tuple[str, pd.DataFrame]:
        return (
            f"Posterior mode: log posterior {self.log_posterior:.2f}, log likelihood "
            f"{self.log_likelihood:.2f}. Each shock's standard deviation, relative to regime 1.",
            self.volatility,
        )


class _Peak(NamedTuple):
    height: float
    place: Array
    spread: Array


def find_mode(model: Posterior, chains: Chains) -> Parameters:
    """The best of several climbs by BFGS, each from the highest draw of a different chain."""
    heights = (chains.log_likelihood + model.log_prior(chains.points)).reshape(-1, chains.count)
    leaders = np.argsort(-heights.max(axis=0))[: STARTS if model.regimes > 1 else 1]
    peaks = []
    for chain in leaders:
        own = coordinates.to_vectors(model, chains.points[chain :: chains.count])
        peaks.append(_climb(model, own[heights[:, chain].argmax()], _spread(own), ROUGH))
    best = max(peaks, key=lambda peak: peak.height)
    # A lag coefficient cannot change sign without its scale passing through infinity, so each
    # side of zero has a peak of its own. The prior ties the coefficients' sum, so try pairs too.
    pairs = list(combinations_with_replacement(range(model.n), 2))
    mirrors = list(product(np.flatnonzero(model.switches), pairs))
    untried = len(mirrors)
    for column, pair in cycle(mirrors):
        mirrored = coordinates.from_vectors(model, best.place[None])
        for variable in set(pair):
            mirrored.unscaled[:, :, variable : model.constant : model.n, column] *= -1
            mirrored.scales[:, 1:, variable, column] *= -1
        other = _climb(model, coordinates.to_vectors(model, mirrored)[0], best.spread, ROUGH)
        if other.height > best.height + WORTHWHILE:
            best, untried = other, len(mirrors)
        untried -= 1
        if not untried:
            break
    return coordinates.from_vectors(model, _climb(model, best.place, best.spread, FINE).place[None])


def _spread(vectors: Array) -> Array:
    """The covariance of a chain. A short chain's is singular, and would bar some directions."""
    covariance = np.cov(vectors.T)
    short = len(vectors) < 2 * len(covariance)
    return np.asarray(covariance + short * np.diag(covariance.diagonal()))


def _climb(model: Posterior, origin: Array, spread: Array, tolerance: float) -> _Peak:
    """`spread` is a guess at the inverse curvature. The search is made in its units."""
    size = len(origin)
    root = cholesky(spread + 1e-8 * np.diag(spread.diagonal() + 1e-12))
    stencil = STEP * np.vstack([np.zeros(size), np.eye(size)])

    def descent(at: Array) -> tuple[float, Array]:
        # The point and all its finite differences go through the filter as one batch.
        with np.errstate(all="ignore"):
            points = coordinates.from_vectors(model, origin + (at + stencil) @ root.T)
            heights = model.log_likelihood(points) + model.log_prior(points)
        if not np.isfinite(heights).all():
            return np.inf, np.zeros(size)
        return -heights[0], (heights[0] - heights[1:]) / STEP

    options = {"gtol": tolerance, "maxiter": 400}
    found = minimize(descent, np.zeros(size), jac=True, method="BFGS", options=options)
    return _Peak(-found.fun, origin + root @ found.x, root @ found.hess_inv @ root.T)
