"""Long moves that redraw G from scratch: within a switching equation, and between labellings.

The prior treats the base regime differently from the others, so swapping the regimes' labels is
not a symmetry of the posterior. Each labelling is a mode with its own mass, and a chain must be
able to jump between them. Integrating G out makes the jump short enough to be accepted.
"""

import numpy as np

from fiscal_lib.core.types import Array
from fiscal_lib.models.switching.equations import accepted, solve_vector
from fiscal_lib.models.switching.posterior import Posterior
from fiscal_lib.models.switching.structure import Parameters


def refresh_lags(
    model: Posterior, point: Parameters, moments: Array, column: int, rng: np.random.Generator
) -> Array:
    """Update one equation's column of G given A, and return its log weight, (B,).

    In a switching equation the data pin down the product of a lag coefficient and its scale, so
    neither can move while the other is held. Here the scales are integrated out instead.
    """
    gram, cross = _regression(model, point, moments, column)
    base, evidence = _draw_base(model, gram, cross, column, rng)
    if not model.switches[column]:
        point.unscaled[:, :, : model.constant + 1, column] = base[:, None]
        return evidence
    both = np.stack([base, point.unscaled[:, 0, : model.constant + 1, column]])
    others, weights = _draw_others(model, gram, cross, both[..., :-1], rng)
    chosen = (~accepted(weights[0] - weights[1], rng)).astype(int), np.arange(len(point))
    _store(model, point, column, both[chosen], others[chosen])
    return evidence + weights[chosen]


def reverse(model: Posterior, point: Parameters, moments: Array, rng: np.random.Generator) -> None:
    """Propose reversing the labels. The paths must be drawn again afterwards."""
    order = np.arange(model.regimes)[::-1]
    new = Parameters(*(array[:, order] for array in point.arrays()))
    unit = new.precision[:, :1].copy()
    new.precision /= unit
    new.unscaled *= np.sqrt(unit)[:, :, None]
    new.scales[:] = 1
    entries = model.free.sum(axis=0) * np.where(model.switches, model.regimes, 1)
    log_ratio = np.log(unit[:, 0]) @ (entries / 2 - model.regimes)  # the Jacobian
    log_ratio += _log_rest(model, new) - _log_rest(model, point)
    for column in range(model.n):
        log_ratio -= refresh_lags(model, point, moments, column, rng)
        gram, cross = _regression(model, new, moments[:, order], column)
        base, evidence = _draw_base(model, gram, cross, column, rng)
        log_ratio += evidence
        if model.switches[column]:
            others, weight = _draw_others(model, gram, cross, base[:, :-1], rng)
            _store(model, new, column, base, others)
            log_ratio += weight
        else:
            new.unscaled[:, :, : model.constant + 1, column] = base[:, None]
    point.adopt(new, accepted(log_ratio, rng))


def shuffle(model: Posterior, point: Parameters, rng: np.random.Generator) -> tuple[Array, Array]:
    """Propose exchanging two regimes other than the base, and return the filter's output.

    The prior does not change, but which regimes are neighbours does, and so the likelihood.
    """
    order, pair = np.arange(model.regimes), 1 + rng.choice(model.regimes - 1, 2, replace=False)
    order[pair] = pair[::-1]
    new = Parameters(*(array[:, order] for array in point.arrays()))
    (filtered, before), (proposed, after) = model.filter(point), model.filter(new)
    jumped = accepted(after - before, rng)
    point.adopt(new, jumped)
    return np.where(jumped, proposed, filtered), np.where(jumped, after, before)


def _log_rest(model: Posterior, point: Parameters) -> Array:
    """The log prior of A and the precisions, up to a constant."""
    counted = model.regimes if model.switches.any() else 1
    spread = np.diag(model.precision)[-model.n :, None]
    penalty = (spread * point.contemporaneous[:, :counted] ** 2).sum(axis=(1, 2, 3))
    return np.asarray(model.log_precision_prior(point.precision) - penalty / 2)


def _regression(
    model: Posterior, point: Parameters, moments: Array, column: int
) -> tuple[Array, Array]:
    """Given A, an equation is a weighted regression: its X'X and X'y in each regime."""
    width = model.constant + 1
    weighted = point.precision[:, :, column, None, None] * moments[:, :, :width]
    cross = -weighted[..., width:] @ point.contemporaneous[..., column, None]
    return weighted[..., :width], cross[..., 0]


def _draw_normal(precision: Array, shift: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """A draw from ``exp(shift' x - x' precision x / 2)``, and the log of its integral."""
    root = np.linalg.cholesky(precision)
    centre = solve_vector(root, shift)
    draw = solve_vector(root.mT, centre + rng.standard_normal(centre.shape))
    return draw, np.vecdot(centre, centre) / 2 - np.log(root.diagonal(0, -2, -1)).sum(axis=-1)


def _draw_base(
    model: Posterior, gram: Array, cross: Array, column: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """The base regime's lags and constant, from every date at which they apply unscaled."""
    constant = model.constant
    prior = model.precision[: constant + 1, : constant + 1]
    if not model.switches[column]:
        counted = model.regimes if model.switches.any() else 1
        return _draw_normal(counted * prior + gram.sum(axis=1), cross.sum(axis=1), rng)
    without_constant = prior - np.outer(prior[-1], prior[-1]) / prior[-1, -1]
    marginal = prior + (model.regimes - 1) * without_constant
    return _draw_normal(marginal + gram[:, 0], cross[:, 0], rng)


def _draw_others(
    model: Posterior, gram: Array, cross: Array, lagged: Array, rng: np.random.Generator
) -> tuple[Array, Array]:
    """The other regimes' n scales and constant, given the unscaled lag coefficients (..., n p)."""
    n, constant = model.n, model.constant
    design = np.zeros((*lagged.shape[:-1], 1, constant + 1, n + 1))
    design[..., 0, np.arange(constant), np.arange(constant) % n] = lagged
    design[..., -1, -1] = 1
    tightness = model.precision[constant, constant]
    prior = np.diag([model.prior.scale_deviation**-2] * n + [tightness])
    pull = model.constant_pull(lagged)[..., None]
    shift = (cross[:, 1:, None] @ design)[..., 0, :]
    shift[..., -1] -= pull
    draw, evidence = _draw_normal(prior + design.mT @ gram[:, 1:] @ design, shift, rng)
    return draw, (evidence - pull**2 / (2 * tightness)).sum(axis=-1)


def _store(model: Posterior, point: Parameters, column: int, base: Array, others: Array) -> None:
    point.unscaled[:, :, : model.constant + 1, column] = base[:, None]
    point.unscaled[:, 1:, model.constant, column] = others[..., -1]
    point.scales[:, 1:, :, column] = others[..., :-1]
