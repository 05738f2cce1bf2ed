"""The six definitions of the multiplier, as arithmetic on response paths."""

from typing import Literal

import numpy as np

from fiscal_lib.core.types import Array
from fiscal_lib.core.validation import require_number

Kind = Literal["impact", "horizon", "peak", "point_to_point", "cumulative", "present_value"]
Extreme = Literal["max", "min"]

# y and g are the responses of the outcome and of the policy variable; r is the discount rate.
FORMULAS: dict[Kind, str] = {
    "impact": "y[0] / g[0]",
    "horizon": "y[H] / g[0]",
    "peak": "{extreme} y[h] / g[0]",
    "point_to_point": "y[H] / g[H]",
    "cumulative": "sum y[h] / sum g[h]",
    "present_value": "sum y[h]/(1+r)^h / sum g[h]/(1+r)^h",
}


def require_ratio_and_discount(ratio: float, discount: float) -> None:
    require_number(ratio, "ratio (Y/G)", above=0)
    require_number(discount, "discount (0.01 for 1% a period)", above=-1, below=1)


def multiplier_paths(
    kind: Kind, outcome: Array, policy: Array, discount: float = 0.0, extreme: Extreme = "max"
) -> Array:
    """One definition at every horizon, as an elasticity: times Y/G it is in money.

    `outcome`, `policy` and the result are (..., H + 1). Where the denominator is zero the result
    is infinite or NaN, which the caller must report.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        if kind == "point_to_point":
            return outcome / policy
        if kind in ("cumulative", "present_value"):
            rate = discount if kind == "present_value" else 0.0
            weights = (1.0 + rate) ** -np.arange(outcome.shape[-1])
            return np.cumsum(weights * outcome, axis=-1) / np.cumsum(weights * policy, axis=-1)
        per_impact = outcome / policy[..., :1]
    if kind == "impact":
        return np.broadcast_to(per_impact[..., :1], per_impact.shape)
    if kind == "peak":
        return (np.maximum if extreme == "max" else np.minimum).accumulate(per_impact, axis=-1)
    return per_impact
