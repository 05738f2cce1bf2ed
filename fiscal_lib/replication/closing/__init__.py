"""The closing comparison: four estimators on one US sample, and on five simulated economies."""

from fiscal_lib.replication.closing.economies import ECONOMIES, Economy
from fiscal_lib.replication.closing.estimators import ESTIMATORS, estimate
from fiscal_lib.replication.closing.runs import recompute, saved_trials, saved_us
from fiscal_lib.replication.closing.trials import monte_carlo, score
from fiscal_lib.replication.closing.truth import large_sample_var, true_multiplier, true_responses
from fiscal_lib.replication.closing.united_states import us_sample

__all__ = [
    "ECONOMIES",
    "ESTIMATORS",
    "Economy",
    "estimate",
    "large_sample_var",
    "monte_carlo",
    "recompute",
    "saved_trials",
    "saved_us",
    "score",
    "true_multiplier",
    "true_responses",
    "us_sample",
]
