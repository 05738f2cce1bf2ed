"""Drawing every equation's coefficients, given the regimes, the precisions and the scales.

An equation's vector is then normal, times ``|det A(k)| ** T[k]`` for each regime k. The entries
outside the determinant are integrated out, the few inside it are moved, and the rest are drawn
afresh. A and G are strongly correlated, and drawing them one after the other would crawl.
"""

import numpy as np

from fiscal_lib.core.types import Array
from fiscal_lib.models.switching.batch import accepted, cholesky, inverse, solve, times, unit
from fiscal_lib.models.switching.posterior import Posterior
from fiscal_lib.models.switching.structure import Equation, Parameters

QUARTER_TURN = np.array([[0.0, -1.0], [1.0, 0.0]])


def draw_equations(
    model: Posterior, point: Parameters, moments: Array, dates: Array, rng: np.random.Generator
) -> None:
    """Update `point.unscaled`. `dates` (B, K) counts the observations in each regime."""
    for block in model.blocks:
        equations = [model.equations[j] for j in block]
        roots = [cholesky(_precision(eq, point, moments)) for eq in equations]
        corners = [
            root[:, -eq.core :, -eq.core :] for eq, root in zip(equations, roots, strict=True)
        ]
        for equation, corner in zip(equations, corners, strict=True):
            _draw_core(model, equation, block, point, corner, dates, rng)
        vectors = [equation.read(point.unscaled) for equation in equations]
        cores = [vector[:, -eq.core :] for eq, vector in zip(equations, vectors, strict=True)]
        if len(block) == 2:
            cores = _rotate(cores, corners, rng)
        for equation, root, corner, core in zip(equations, roots, corners, cores, strict=True):
            whitened = rng.standard_normal((len(point), equation.size))
            whitened[:, -equation.core :] = times(corner.mT, core)
            equation.write(point.unscaled, solve(root.mT, whitened))


def _precision(equation: Equation, point: Parameters, moments: Array) -> Array:
    weights = point.precision[..., equation.column]
    if not equation.switches:
        rows = equation.selection[0].argmax(axis=0)
        pooled = np.einsum("bk,bkmn->bmn", weights, moments)
        return equation.prior_precision + pooled[:, rows[:, None], rows]
    factors = point.row_factors()[..., equation.column] * np.sqrt(weights)[..., None]
    placed = factors[..., None] * equation.selection
    return equation.prior_precision + (placed.mT @ moments @ placed).sum(axis=1)


def _draw_core(
    model: Posterior,
    equation: Equation,
    block: list[int],
    point: Parameters,
    corner: Array,
    dates: Array,
    rng: np.random.Generator,
) -> None:
    """Waggoner and Zha's draw, which is exact when the block has one determinant for all regimes.

    In coordinates z that make the normal part standard, ``det A(k)`` is proportional to
    ``normal[k] @ z``. With one such direction, z is chi along it and standard normal across it.
    With several, the same draw along the direction of the peak is a Metropolis-Hastings proposal.
    """
    total = model.rows.shape[-2]
    distinct = model.regimes if model.switches[block].any() else 1
    matrix = point.contemporaneous[:, :distinct][:, :, block][..., block]
    cofactors = inverse(matrix)[:, :, block.index(equation.column), None]
    placing = equation.selection[:distinct, -model.n :, -equation.core :][:, block]
    whitening = inverse(corner)
    normals = unit((cofactors @ placing)[:, :, 0] @ whitening.mT)
    peak = normals[:, 0] if distinct == 1 else _peak(normals, dates / total)
    proposal = rng.standard_normal(peak.shape)
    along = np.sqrt(rng.chisquare(total + 1, len(peak)))
    proposal += (along - np.vecdot(proposal, peak))[:, None] * peak

    vector = equation.read(point.unscaled)
    if distinct > 1:
        current = times(corner.mT, vector[:, -equation.core :])
        both = np.stack([proposal, current])
        heights = np.where(dates > 0, times(normals, both) / np.vecdot(peak, both)[..., None], 1)
        with np.errstate(
            divide="ignore"
        ):  # a proposal that changes a determinant's sign is refused
            weights = (dates * np.log(np.maximum(heights, 0))).sum(axis=-1)
        proposal = np.where(accepted(weights[0] - weights[1], rng)[:, None], proposal, current)
    vector[:, -equation.core :] = times(whitening.mT, proposal)
    equation.write(point.unscaled, vector)


def _peak(normals: Array, shares: Array) -> Array:
    """Near the unit vector that maximises the sum of ``shares[k] ln(normals[k] @ z)``."""
    peak = unit(times(normals.mT, np.sqrt(shares)))
    for _ in range(2):
        heights = np.maximum(times(normals, peak), 0.05)
        peak = unit(peak + times(normals.mT, shares / heights))
    return peak


def _rotate(cores: list[Array], corners: list[Array], rng: np.random.Generator) -> list[Array]:
    """Turn two simultaneous equations together, by an angle drawn from its exact distribution.

    When they are weakly identified the posterior is a thin ring. Neither equation can move far
    along it while the other stands still. A rotation leaves every determinant as it is, so twice
    the angle has a von Mises distribution.
    """
    batch = len(cores[0])
    pairs = [corner.reshape(batch, -1, 2, corner.shape[-1]) for corner in corners]
    metric = sum((pair @ pair.mT).sum(axis=1) for pair in pairs)
    turn = QUARTER_TURN @ metric / np.sqrt(np.linalg.det(metric))[:, None, None]
    turned = [(core.reshape(batch, -1, 2) @ turn.mT).reshape(batch, -1) for core in cores]
    here, there = (
        np.hstack([times(corner.mT, part) for corner, part in zip(corners, parts, strict=True)])
        for parts in (cores, turned)
    )
    cosine = (np.vecdot(there, there) - np.vecdot(here, here)) / 4
    sine = -np.vecdot(here, there) / 2
    angle = rng.vonmises(np.arctan2(sine, cosine), np.hypot(sine, cosine))[:, None] / 2
    return [np.cos(angle) * a + np.sin(angle) * b for a, b in zip(cores, turned, strict=True)]
