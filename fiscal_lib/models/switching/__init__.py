"""The Markov-switching Bayesian SVAR. Read `model`, then `structure`, then `sampler`."""

from fiscal_lib.models.switching.model import SwitchingSVAR
from fiscal_lib.models.switching.prior import SimsZhaPrior
from fiscal_lib.models.switching.result import SwitchingResult

__all__ = ["SimsZhaPrior", "SwitchingResult", "SwitchingSVAR"]
