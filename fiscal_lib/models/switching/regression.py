"""Given A, the precisions and the regimes, each column of G is a weighted regression.

Its integral is known, so a move can be judged with G integrated out and G then drawn afresh. A
switching equation is linear in its lags and in its scales, but not in both. Its lags are drawn as
if only the base regime existed, and weighted by the other regimes' integral over the scales.
"""

import numpy as np

from fiscal_lib.core.types import Array
from fiscal_lib.models.switching.batch import accepted, cholesky, solve
from fiscal_lib.models.switching.posterior import Posterior
from fiscal_lib.models.switching.structure import Parameters


class Regression:
    """One equation at a batch of points. Its public methods update the points."""

    def __init__(self, model: Posterior, point: Parameters, moments: Array, column: int) -> None:
        self.model, self.point, self.column = model, point, column
        width = model.constant + 1
        weighted = point.precision[:, :, column, None, None] * moments[:, :, :width]
        self.gram = weighted[..., :width]
        self.cross = -(weighted[..., width:] @ point.contemporaneous[..., column, None])[..., 0]
        self.stored = point.unscaled[:, :, :width, column]

    def propose(self, rng: np.random.Generator) -> Array:
        """Replace the whole column. Returns the log of posterior over proposal density, (B,)."""
        base, weight = self._draw_base(rng)
        self.stored[:] = base[:, None]
        return weight + self.rescale(rng) if self.model.switches[self.column] else weight

    def refresh(self, rng: np.random.Generator) -> Array:
        """As `propose`, but with the Metropolis-Hastings step that keeps the posterior intact.

        The data pin down a lag coefficient times its scale, so a Gibbs step for either is short.
        """
        if not self.model.switches[self.column]:
            return self.propose(rng)
        base, weight = self._draw_base(rng)
        both = np.stack([base, self.stored[:, 0]])
        others, weights = self._draw_others(both[..., :-1], rng)
        chosen = (~accepted(weights[0] - weights[1], rng)).astype(int), np.arange(len(base))
        self.stored[:] = both[chosen][:, None]
        self._store_others(others[chosen])
        return weight + weights[chosen]

    def rescale(self, rng: np.random.Generator) -> Array:
        """Replace the scales and constants outside the base regime. Returns their log integral."""
        others, weight = self._draw_others(self.stored[:, 0, :-1], rng)
        self._store_others(others)
        return weight

    def _draw_base(self, rng: np.random.Generator) -> tuple[Array, Array]:
        model, width = self.model, self.model.constant + 1
        prior = model.precision[:width, :width]
        if not model.switches[self.column]:
            precision = model.prior_count * prior + self.gram.sum(axis=1)
            return _draw_normal(precision, self.cross.sum(axis=1), rng)
        without_constant = prior - np.outer(prior[-1], prior[-1]) / prior[-1, -1]
        marginal = prior + (model.regimes - 1) * without_constant
        return _draw_normal(marginal + self.gram[:, 0], self.cross[:, 0], rng)

    def _draw_others(self, lagged: Array, rng: np.random.Generator) -> tuple[Array, Array]:
        """Each other regime's n scales and its constant, given the unscaled lags (..., B, n p)."""
        model, n, constant = self.model, self.model.n, self.model.constant
        design = np.zeros((*lagged.shape[:-1], 1, constant + 1, n + 1))
        design[..., 0, np.arange(constant), np.arange(constant) % n] = lagged
        design[..., -1, -1] = 1
        tightness = model.precision[constant, constant]
        prior = np.diag([model.prior.scale_deviation**-2] * n + [tightness])
        pull = model.constant_pull(lagged)[..., None]
        shift = (self.cross[:, 1:, None] @ design)[..., 0, :]
        shift[..., -1] -= pull
        draw, integral = _draw_normal(prior + design.mT @ self.gram[:, 1:] @ design, shift, rng)
        return draw, (integral - pull**2 / (2 * tightness)).sum(axis=-1)

    def _store_others(self, others: Array) -> None:
        self.stored[:, 1:, -1] = others[..., -1]
        self.point.scales[:, 1:, :, self.column] = others[..., :-1]


def _draw_normal(precision: Array, shift: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """A draw from ``exp(shift' x - x' precision x / 2)``, and the log of its integral."""
    root = cholesky(precision)
    centre = solve(root, shift)
    draw = solve(root.mT, centre + rng.standard_normal(centre.shape))
    return draw, np.vecdot(centre, centre) / 2 - np.log(root.diagonal(0, -2, -1)).sum(axis=-1)
