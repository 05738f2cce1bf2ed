"""A stand-in for the posterior that can be drawn from and whose integral is 1.

Flipping an equation's sign gives a mirror image of the posterior. Points are folded into one image,
and the prior is summed over all of them, so the folded posterior has the mass of the whole.
"""

import numpy as np
from scipy.special import expit

from fiscal_lib.core.types import Array
from fiscal_lib.models.switching import coordinates
from fiscal_lib.models.switching.batch import inverse
from fiscal_lib.models.switching.mixture import fit_mixture
from fiscal_lib.models.switching.normalise import signs
from fiscal_lib.models.switching.posterior import Posterior
from fiscal_lib.models.switching.structure import Parameters

MOST_TRAINING_DRAWS = 10_000


class StandIn:
    """A mixture of normals q, fitted to folded `draws`. `reference` is the A that fixes signs."""

    def __init__(
        self, model: Posterior, draws: Parameters, reference: Array, rng: np.random.Generator
    ) -> None:
        self.model, self.reference = model, reference
        training = self._fold(draws[rng.permutation(len(draws))[:MOST_TRAINING_DRAWS]])
        self.mixture = fit_mixture(coordinates.to_vectors(model, training), rng)

    def log_densities(self, points: Parameters) -> tuple[Array, Array]:
        """The folded prior and q, at points of any sign."""
        folded = self._fold(points)
        vectors = coordinates.to_vectors(self.model, folded)
        return self._log_prior(folded), self.mixture.log_density(vectors)

    def draw(self, count: int, rng: np.random.Generator) -> tuple[Parameters, Array, Array]:
        """Points from q, with their `log_densities`. Outside the fold, the prior is zero."""
        vectors = rng.permutation(self.mixture.draw(count, rng))
        points = coordinates.from_vectors(self.model, vectors)
        inside = (self._flips(points) > 0).all(axis=(1, 2))
        log_prior = np.where(inside, self._log_prior(points), -np.inf)
        # Unfold: the images that differ in one regime's sign are not quite equally likely.
        flips = np.ones_like(points.precision)
        chance = expit(self._flip_log_odds(points))
        flips[:, 1:, self.model.switches] = np.where(rng.random(chance.shape) < chance, -1, 1)
        return self._flipped(points, flips), log_prior, self.mixture.log_density(vectors)

    def _flips(self, points: Parameters) -> Array:
        """(B, K, n). An equation that does not switch has one sign for all regimes."""
        flips = signs(inverse(points.contemporaneous), self.reference)
        return np.where(self.model.switches, flips, flips[:, :1])

    def _fold(self, points: Parameters) -> Parameters:
        return self._flipped(points, self._flips(points))

    def _flipped(self, points: Parameters, flips: Array) -> Parameters:
        new, each, base = points[:], flips[:, :, None], flips[:, :1, None]
        new.unscaled[:, :, : self.model.constant] *= base
        new.unscaled[:, :, self.model.constant :] *= each
        new.scales *= each * base
        return new

    def _flip_log_odds(self, points: Parameters) -> Array:
        """What flipping one regime of a switching equation adds to the log prior."""
        own, constant = points.unscaled[..., self.model.switches], self.model.constant
        return 2 * self.model.constant_pull(own[:, :1, :constant].mT) * own[:, 1:, constant]

    def _log_prior(self, points: Parameters) -> Array:
        model = self.model
        images = model.n * np.log(2) + np.logaddexp(0, self._flip_log_odds(points)).sum(axis=(1, 2))
        return np.asarray(
            model.log_prior(points) + coordinates.log_jacobian(model, points) + images
        )
