"""Parameters as one unbounded vector, in which the posterior is closer to normal.

Precisions are logged, probabilities become log odds, and coefficients are multiplied by whatever
the data cannot tell them apart from: their precision and, for a scale, its first lag coefficient.
"""

import numpy as np
from scipy.special import expit, logit

from fiscal_lib.core.types import Array
from fiscal_lib.models.switching.posterior import Posterior
from fiscal_lib.models.switching.structure import Parameters

# A probability of staying can round to exactly 1, whose log odds are infinite.
EDGE = 1e-12


def to_vectors(model: Posterior, points: Parameters) -> Array:
    """(B, number of free parameters)."""
    stretched = points.unscaled * _stretch(model, points)
    parts = [equation.read(stretched) for equation in model.equations]
    if model.regimes > 1:
        parts += [
            points.scales[:, 1:, :, model.switches] * _scale_stretch(model, points),
            np.log(points.precision[:, 1:]),
            logit(points.stay.clip(EDGE, 1 - EDGE)),
        ]
    return np.hstack([part.reshape(len(points), -1) for part in parts])


def from_vectors(model: Posterior, vectors: Array) -> Parameters:
    """The inverse of `to_vectors`."""
    points, others, n = model.blank(len(vectors)), model.regimes - 1, model.n
    sizes = [eq.size for eq in model.equations] + [others * n * model.switches.sum(), others * n]
    *coefficients, scales, precision, stay = np.split(vectors, np.cumsum(sizes), axis=1)
    for equation, vector in zip(model.equations, coefficients, strict=True):
        equation.write(points.unscaled, vector)
    if others:
        points.stay = expit(stay).clip(EDGE, 1 - EDGE)
        points.precision[:, 1:] = np.exp(precision).reshape(-1, others, n)
        points.unscaled /= _stretch(model, points)
        stretch = _scale_stretch(model, points)
        points.scales[:, 1:, :, model.switches] = scales.reshape(stretch.shape) / stretch
    return points


def log_jacobian(model: Posterior, points: Parameters) -> Array:
    """What to add to a log density in the parameters to make it one in the vectors, (B,)."""
    if model.regimes == 1:
        return np.zeros(len(points))
    stretch = np.log(_stretch(model, points))
    return np.asarray(
        np.log(points.precision).sum(axis=(1, 2))
        + np.log(points.stay * (1 - points.stay).clip(EDGE)).sum(axis=1)
        - sum(equation.read(stretch).sum(axis=1) for equation in model.equations)
        - np.log(np.abs(_scale_stretch(model, points))).sum(axis=(1, 2, 3))
    )


def _stretch(model: Posterior, points: Parameters) -> Array:
    logs = np.log(points.precision)[:, :, None] / 2
    own = np.arange(len(model.precision))[:, None] >= model.constant
    return np.exp(np.where(model.switches, own * logs, logs.mean(axis=1, keepdims=True)))


def _scale_stretch(model: Posterior, points: Parameters) -> Array:
    first_lag = points.unscaled[:, 1:, : model.n]
    return (first_lag * np.sqrt(points.precision[:, 1:, None]))[..., model.switches]
