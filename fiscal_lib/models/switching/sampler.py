"""The Gibbs sampler. Every step moves all the chains at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from tqdm import trange

from fiscal_lib.core.types import Array
from fiscal_lib.models.switching import markov
from fiscal_lib.models.switching.equations import draw_equations
from fiscal_lib.models.switching.jumps import move_episode, reverse, shuffle
from fiscal_lib.models.switching.posterior import Posterior
from fiscal_lib.models.switching.precisions import draw_precisions
from fiscal_lib.models.switching.regression import Regression
from fiscal_lib.models.switching.structure import Parameters

# A relabelling costs as much as the rest of a sweep, so it is tried once in this many.
RELABEL_EVERY = 4


@dataclass(frozen=True)
class Chains:
    """The kept draws, as the sampler labelled and signed them. Draw i is from chain i % count."""

    points: Parameters
    paths: NDArray[np.int8]
    log_likelihood: Array
    count: int


def sweep(
    model: Posterior, point: Parameters, paths: markov.Path, rng: np.random.Generator, jump: bool
) -> tuple[markov.Path, Array]:
    """Update `point` given the regimes, then draw new regimes. Returns them and the likelihood."""
    if model.switches.any():
        paths = move_episode(model, point, paths, rng)
    moments, moves = model.moments(paths), markov.count_moves(paths, model.regimes)
    dates = moves.sum(axis=2)
    draw_equations(model, point, moments, dates, rng)
    if model.regimes > 1:
        draw_precisions(model, point, moments, dates, rng)
        stays = moves.diagonal(0, 1, 2)
        point.stay = rng.beta(model.stay_shape + stays, 1 + moves.sum(axis=1) - stays)
        if jump:
            reverse(model, point, moments, rng)
        else:
            for column in np.flatnonzero(model.switches):
                Regression(model, point, moments, int(column)).refresh(rng)
    shuffling = jump and model.regimes > 2
    filtered, log_likelihood = shuffle(model, point, rng) if shuffling else model.filter(point)
    return markov.draw_paths(filtered, markov.transition_matrix(point.stay), rng), log_likelihood


def start(
    model: Posterior, chains: int, rng: np.random.Generator
) -> tuple[Parameters, markov.Path]:
    """Unrelated random walks, with each chain's regimes drawn from the prior to spread them out."""
    point = model.blank(chains)
    point.contemporaneous[:] = np.diag(1 / model.rows[:, -model.n :].std(axis=0))
    point.stay[:] = model.stay_shape / (model.stay_shape + 1)
    transition = markov.transition_matrix(point.stay)
    no_data = np.zeros((chains, model.regimes, len(model.rows)))
    return point, markov.draw_paths(markov.hamilton_filter(no_data, transition)[0], transition, rng)


def sample(
    model: Posterior,
    chains: int,
    length: int,
    warmup: int,
    rng: np.random.Generator,
    progress: bool,
) -> Chains:
    """Run `warmup` sweeps that are thrown away, then `length` that are kept."""
    point, paths = start(model, chains, rng)
    total = chains * length
    kept = Chains(
        model.blank(total), np.empty((total, paths.shape[1]), np.int8), np.empty(total), chains
    )
    steps = trange(-warmup, length, desc="Sampling", delay=2, leave=False, disable=not progress)
    for step in steps:
        paths, log_likelihood = sweep(model, point, paths, rng, step % RELABEL_EVERY == 0)
        if step >= 0:
            rows = slice(step * chains, (step + 1) * chains)
            for store, value in zip(kept.points.arrays(), point.arrays(), strict=True):
                store[rows] = value
            kept.paths[rows], kept.log_likelihood[rows] = paths, log_likelihood
    return kept
