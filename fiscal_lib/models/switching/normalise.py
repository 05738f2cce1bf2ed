"""From the sampler's points to draws that can be compared: signs fixed and regimes in order."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fiscal_lib.core.lags import lag_coefficients
from fiscal_lib.core.types import Array
from fiscal_lib.models.switching import markov
from fiscal_lib.models.switching.batch import inverse
from fiscal_lib.models.switching.structure import Parameters


def sign_reference(point: Parameters) -> Array:
    """A (n, n) in the most frequent regime of one point, with its diagonal made positive."""
    usual = markov.ergodic(markov.transition_matrix(point.stay))[0].argmax()
    matrix = point.contemporaneous[0, usual]
    return np.asarray(matrix * np.sign(np.diag(matrix)))


def signs(inverted: Array, reference: Array) -> Array:
    """Waggoner and Zha's rule: equation j is flipped if ``(inverse(A) reference)[j, j] < 0``."""
    return np.where(np.vecdot(inverted, reference.T) < 0, -1.0, 1.0)


@dataclass(frozen=True)
class Normalised:
    """Draws whose regimes run from the calmest to the most volatile, by the determinant of Sigma.

    Attributes
    ----------
    coefficients : (B, K, m, n), G above A, scaled to give shocks of variance 1
    impact : (B, K, n, n), variables in rows and shocks of one standard deviation in columns
    transition : (B, K, K), to the row's regime from the column's
    order : (B, K), the sampler's label of each regime
    """

    coefficients: Array
    impact: Array
    transition: Array
    order: NDArray[np.intp]

    def lag_matrices(self, rows: slice | NDArray[np.intp], regimes: slice) -> Array:
        """A_1 to A_p of the reduced form in the chosen draws and regimes, (B, K, p, n, n)."""
        n = self.impact.shape[-1]
        reduced = self.coefficients[rows, regimes, :-n] @ self.impact[rows, regimes].mT
        reduced[..., :n, :] += np.eye(n)
        return lag_coefficients(reduced, (reduced.shape[-2] - 1) // n)


def normalise(points: Parameters, reference: Array) -> Normalised:
    n = len(reference)
    coefficients = points.standardised()
    order = np.argsort(-np.linalg.slogdet(coefficients[..., -n:, :])[1], axis=1)
    draw = np.arange(len(points))[:, None]
    coefficients = coefficients[draw, order]
    inverted = inverse(coefficients[..., -n:, :])
    flips = signs(inverted, reference)[..., None, :]
    transition = markov.transition_matrix(points.stay)
    return Normalised(
        coefficients * flips,
        inverted.mT * flips,
        transition[draw[..., None], order[:, :, None], order[:, None, :]],
        order,
    )
