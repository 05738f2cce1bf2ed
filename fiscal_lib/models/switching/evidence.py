"""The marginal density of the data: the integral of likelihood times prior.

All three estimators compare the posterior kernel k with a density q that integrates to 1, through
the ratio k / q at draws from each. Here q is a `StandIn` fitted to half of the chains, and the
other half supply the posterior draws.

The stand-in accounts for the equations' signs. Labellings need no correction: they are not mirror
images of each other, and the sampler visits each in proportion to its mass.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, logsumexp

from fiscal_lib.core.errors import InputError
from fiscal_lib.core.types import Array
from fiscal_lib.models.switching.posterior import Posterior
from fiscal_lib.models.switching.sampler import Chains
from fiscal_lib.models.switching.stand_in import StandIn

MOST_PROPOSALS = 20_000
# The harmonic mean leaves out this share of draws, those of lowest density.
TRUNCATED = 0.1


@dataclass(frozen=True)
class Evidence:
    """Three estimates of the log marginal density, and the standard error of the first."""

    bridge: float
    error: float
    mueller: float
    waggoner_zha: float


def estimate_evidence(
    model: Posterior, chains: Chains, reference: Array, rng: np.random.Generator
) -> Evidence:
    chain = np.arange(len(chains.points)) % chains.count
    training, held_out = np.flatnonzero(chain % 2 == 0), np.flatnonzero(chain % 2 == 1)
    if len(training) < 5 * model.parameter_count:
        raise InputError(
            f"The marginal density of a model with {model.parameter_count} parameters needs at "
            f"least {12 * model.parameter_count} draws, and is better with thousands. Fit again."
        )
    stand_in = StandIn(model, chains.points[training], reference, rng)
    log_prior, log_q = stand_in.log_densities(chains.points[held_out])
    kernel = chains.log_likelihood[held_out] + log_prior
    proposed, its_prior, its_q = stand_in.draw(min(len(held_out), MOST_PROPOSALS), rng)
    its_kernel = model.log_likelihood(proposed) + its_prior
    ratio, its_ratio = kernel - log_q, its_kernel - its_q

    value, error = bridge(ratio.reshape(-1, chains.count // 2), its_ratio)
    harmonic = waggoner_zha(ratio, kernel, its_kernel)
    return Evidence(value, error, mueller(ratio, its_ratio), harmonic)


def bridge(posterior: Array, proposal: Array) -> tuple[float, float]:
    """Meng and Wong's optimal bridge, from ``ln(k / q)`` at draws from the posterior and from q.

    `posterior` is (length, chains). The standard error uses the spread between chains, so it
    counts autocorrelation, and chains that disagree.
    """
    odds = np.log(posterior.size / proposal.size)

    def terms(guess: float) -> tuple[Array, Array]:
        return expit(guess - odds - posterior), expit(proposal + odds - guess)

    def gap(guess: float) -> float:
        from_posterior, from_proposal = terms(guess)
        return float(from_posterior.sum() - from_proposal.sum())

    value = brentq(gap, *_bracket(posterior, proposal))
    from_posterior, from_proposal = terms(value)
    parts = from_posterior.mean(axis=0), from_proposal
    return value, float(np.sqrt(sum(p.var(ddof=1) / p.mean() ** 2 / len(p) for p in parts)))


def mueller(posterior: Array, proposal: Array) -> float:
    """Mueller's estimate: the Z at which k / Z overshoots q by as much as it falls short."""

    def gap(guess: float) -> float:
        over = -np.expm1(np.minimum(guess - posterior, 0)).mean()
        return float(over + np.expm1(np.minimum(proposal - guess, 0)).mean())

    return float(brentq(gap, *_bracket(posterior, proposal)))


def waggoner_zha(ratio: Array, kernel: Array, proposal_kernel: Array) -> float:
    """The modified harmonic mean, with q cut down to the region where the kernel is high."""
    floor = np.quantile(kernel, TRUNCATED)
    mass = max(int((proposal_kernel > floor).sum()), 1) / len(proposal_kernel)
    return float(np.log(mass * len(ratio)) - logsumexp(-ratio[kernel > floor]))


def _bracket(posterior: Array, proposal: Array) -> tuple[float, float]:
    both = np.append(posterior, proposal[np.isfinite(proposal)])
    return both.min() - 30, both.max() + 30
