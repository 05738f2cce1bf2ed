"""A mixture of normals fitted to posterior draws: a stand-in whose integral is known to be 1."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import logsumexp, softmax

from fiscal_lib.core.types import Array
from fiscal_lib.models.switching.batch import inverse

MOST_COMPONENTS = 8
# A component needs this many draws per dimension before its covariance is worth having.
DRAWS_PER_DIMENSION = 20
ROUNDS = 8


@dataclass(frozen=True)
class Mixture:
    """Weights (c,), means (c, d) and the Cholesky factors of the covariances (c, d, d)."""

    weights: Array
    means: Array
    roots: Array

    @cached_property
    def _whitening(self) -> Array:
        return inverse(self.roots).mT

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        sizes = rng.multinomial(count, self.weights)
        parts = zip(sizes, self.means, self.roots, strict=True)
        return np.vstack([m + rng.standard_normal((size, len(m))) @ r.T for size, m, r in parts])

    def log_density(self, points: Array) -> Array:
        return np.asarray(logsumexp(self.log_components(points), axis=0))

    def log_components(self, points: Array) -> Array:
        """Each component's weight times its density, in logs, (c, points)."""
        rows = []
        for weight, mean, whiten in zip(self.weights, self.means, self._whitening, strict=True):
            z = (points - mean) @ whiten
            height = np.log(weight) + np.log(whiten.diagonal() / np.sqrt(2 * np.pi)).sum()
            rows.append(height - np.vecdot(z, z) / 2)
        return np.array(rows)


def fit_mixture(points: Array, rng: np.random.Generator) -> Mixture:
    """A few rounds of expectation-maximisation. A rough fit costs precision, never bias."""
    count, size = points.shape
    components = int(np.clip(count // (DRAWS_PER_DIMENSION * size), 1, MOST_COMPONENTS))
    standard = (points - points.mean(axis=0)) / points.std(axis=0)
    seeds = standard[rng.choice(count, components, replace=False)]
    nearest = (standard @ seeds.T - np.vecdot(seeds, seeds) / 2).argmax(axis=1)
    mixture = _from_shares(points, np.eye(components)[:, nearest])
    for _ in range(ROUNDS if components > 1 else 0):
        mixture = _from_shares(points, softmax(mixture.log_components(points), axis=0))
    return mixture


def _from_shares(points: Array, shares: Array) -> Mixture:
    size = points.shape[1]
    # A few imaginary draws from the whole cloud keep a small component from collapsing.
    cushion = np.atleast_2d(np.cov(points.T)) + np.diag(1e-12 * points.var(axis=0))
    weights, means, roots = [], [], []
    for share in shares[shares.sum(axis=1) >= 1]:
        members = np.flatnonzero(share > 1e-4)
        weight = share[members].sum()
        mean = share[members] @ points[members] / weight
        spread = (points[members] - mean) * np.sqrt(share[members])[:, None]
        covariance = (spread.T @ spread + size / 8 * cushion) / (weight + size / 8)
        weights.append(weight)
        means.append(mean)
        roots.append(np.linalg.cholesky(covariance))
    return Mixture(np.array(weights) / sum(weights), np.array(means), np.array(roots))
