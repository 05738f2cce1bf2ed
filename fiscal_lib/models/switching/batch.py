"""Small operations on a batch of matrices or vectors, one for each chain."""

import numpy as np

from fiscal_lib.core.types import Array
from fiscal_lib.models.switching.structure import Flags


def accepted(log_ratio: Array, rng: np.random.Generator) -> Flags:
    """The Metropolis-Hastings verdicts."""
    return -rng.standard_exponential(log_ratio.shape) < log_ratio


def cholesky(matrix: Array) -> Array:
    return np.asarray(np.linalg.cholesky(matrix), float)


def inverse(matrix: Array) -> Array:
    return np.asarray(np.linalg.inv(matrix), float)


def solve(matrix: Array, vector: Array) -> Array:
    return np.asarray(np.linalg.solve(matrix, vector[..., None])[..., 0], float)


def times(matrix: Array, vector: Array) -> Array:
    return (matrix @ vector[..., None])[..., 0]


def unit(vectors: Array) -> Array:
    return vectors / np.sqrt(np.vecdot(vectors, vectors))[..., None]
