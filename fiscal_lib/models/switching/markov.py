"""The hidden Markov chain: its transitions, the Hamilton filter, the smoother and path draws.

Everything works on a batch of B chains with K regimes. ``transition[b, i, k]`` is the probability
of regime i given regime k one period earlier, so columns sum to 1. Paths and probabilities have
T + 1 dates: the first is the period before the sample, when all regimes are equally likely.
"""

import numpy as np
from numpy.typing import NDArray

from fiscal_lib.core.types import Array
from fiscal_lib.models.switching.batch import solve

Path = NDArray[np.intp]

# A regime this many log points worse than the best is ruled out anyway, and exp would underflow.
LOG_FLOOR = -300.0


def transition_matrix(stay: Array) -> Array:
    """(B, K, K) from the probabilities of staying, (B, K). Exits go to a neighbouring regime."""
    regimes = stay.shape[-1]
    if regimes == 1:
        return np.ones((*stay.shape, 1))
    neighbours = np.eye(regimes, k=1) + np.eye(regimes, k=-1)
    exits = neighbours / neighbours.sum(axis=0)
    return np.eye(regimes) * stay[..., None, :] + exits * (1 - stay[..., None, :])


def ergodic(transition: Array) -> Array:
    """The long-run share of time in each regime, (B, K): the solution of ``Q p = p``."""
    regimes = transition.shape[-1]
    system = np.eye(regimes) - transition + 1
    return solve(system, np.ones(transition.shape[:-1]))


def hamilton_filter(log_densities: Array, transition: Array) -> tuple[Array, Array]:
    """Each regime's probability given the data so far, and the log likelihood::

        predicted[t] = Q filtered[t-1]
        filtered[t]  = predicted[t] * density[t] / sum(predicted[t] * density[t])

    Parameters
    ----------
    log_densities : (B, K, T), of each observation under each regime

    Returns
    -------
    filtered : (T + 1, K, B), with chains last so that each step works on contiguous rows
    log_likelihood : (B,)
    """
    by_date = np.ascontiguousarray(log_densities.T)
    length, regimes, batch = by_date.shape
    if regimes == 1:
        return np.ones((length + 1, 1, batch)), by_date.sum(axis=(0, 1))
    best = by_date.max(axis=1, keepdims=True)
    densities = np.exp(np.maximum(by_date - best, LOG_FLOOR))
    steps = densities[:, None] * np.ascontiguousarray(transition.T)
    filtered = _forward(steps)
    totals = np.einsum("tkb,tkib->tb", filtered[:-1], steps)
    return filtered, np.log(totals).sum(axis=0) + best.sum(axis=(0, 1))


def _forward(steps: Array) -> Array:
    """The filter's recursion, where ``steps[t, k, i]`` carries regime k to regime i a date later.

    A Python loop over dates would take a third of the sampler's time. Two steps multiply into one,
    so the even dates are the same problem at half the length, and the odd dates follow from them.
    """
    length, regimes, _, batch = steps.shape
    filtered = np.full((length + 1, regimes, batch), 1 / regimes)
    if length > 1:
        pairs = np.einsum("tkib,tijb->tkjb", steps[:-1:2], steps[1::2])
        pairs /= pairs.sum(axis=(1, 2), keepdims=True)
        filtered[::2] = _forward(np.maximum(pairs, np.exp(LOG_FLOOR), out=pairs))
    odd = np.einsum("tkb,tkib->tib", filtered[:-1:2], steps[::2])
    filtered[1::2] = odd / odd.sum(axis=1, keepdims=True)
    return filtered


def smooth(filtered: Array, transition: Array) -> Array:
    """Each regime's probability given all the data, shaped like `filtered`."""
    smoothed = filtered.copy()
    for t in range(len(filtered) - 2, -1, -1):
        predicted = np.einsum("bik,kb->ib", transition, filtered[t])
        surprise = smoothed[t + 1] / np.maximum(predicted, np.finfo(float).tiny)
        smoothed[t] *= np.einsum("bik,ib->kb", transition, surprise)
    return smoothed


def draw_paths(filtered: Array, transition: Array, rng: np.random.Generator) -> Path:
    """One path of regimes for each chain, (B, T + 1), drawn backwards from the last date."""
    dates, regimes, batch = filtered.shape
    if regimes == 1:
        return np.zeros((batch, dates), np.intp)
    uniform = rng.random((dates, batch))
    # Choose today's regime for every possible tomorrow at once, so the loop only looks it up.
    running = np.zeros((regimes, dates, regimes, batch))
    for k, leaving in enumerate(np.ascontiguousarray(transition.T)):
        running[k] = running[k - 1] + filtered[:, k, None] * leaving
    choices = (running[:-1] < uniform[:, None] * running[-1]).sum(axis=0)
    chain = np.arange(batch)
    lookups = (choices * batch + chain).reshape(dates, -1)
    found = [(filtered[-1].cumsum(axis=0)[:-1] < uniform[-1]).sum(axis=0) * batch + chain]
    for lookup in lookups[-2::-1]:
        found.append(lookup[found[-1]])
    return np.array(found[::-1]).T // batch


def count_moves(paths: Path, regimes: int) -> Array:
    """How often each path goes to regime i from regime k, (B, K, K)."""
    batch = len(paths)
    cells = (np.arange(batch)[:, None] * regimes + paths[:, 1:]) * regimes + paths[:, :-1]
    counts = np.bincount(cells.ravel(), minlength=batch * regimes**2)
    return counts.reshape(batch, regimes, regimes).astype(float)
