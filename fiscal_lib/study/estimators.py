"""The estimators on offer, and the arguments that a plan gives each one.

`calls` is read both to run a study and to write its script, so the two cannot drift apart.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from fiscal_lib.study.plan import Plan

_DETRENDED = ("linear", "quadratic", "none")
_ANY_TREND = ("linear", "quadratic", "differences", "none")


@dataclass(frozen=True)
class Estimator:
    """What a study must know about one of the library's models."""

    title: str
    model: str  # its name in fiscal_lib
    trends: tuple[str, ...] = _DETRENDED  # the first is the default
    needs: tuple[str, ...] = ()  # columns, beyond spending and output
    takes: tuple[str, ...] = ()  # settings that only some estimators have
    lags: int | None = None  # where its chapter uses fewer than the usual number
    draws: int = 1000
    size: float | None = None  # to rescale to, where the shock is one unit, a rise of 100%


ESTIMATORS = {
    "var": Estimator("Recursive VAR", "VAR", _ANY_TREND),
    "blanchard-perotti": Estimator(
        "Blanchard-Perotti VAR",
        "BlanchardPerotti",
        _ANY_TREND,
        needs=("revenue",),
        takes=("revenue_elasticity",),
    ),
    "debt": Estimator(
        "VAR with debt feedback",
        "DebtVAR",
        ("none",),
        needs=("revenue", "prices", "debt", "interest"),
        takes=("revenue_elasticity",),
        lags=2,
    ),
    "quantile-var": Estimator("Quantile VAR", "QuantileVAR", takes=("quantile",)),
    "quantile-projection": Estimator(
        "Quantile projection", "QuantileProjection", takes=("quantile",), draws=500, size=0.01
    ),
    "local-projection": Estimator("Local projection", "LocalProjection", draws=500, size=0.01),
    "switching": Estimator(
        "VAR with switching variances", "SwitchingSVAR", ("none",), lags=2, draws=4000
    ),
}


class Calls(NamedTuple):
    """The keyword arguments of ``Model(data, ...).fit(...).responses(shock, ...)``."""

    model: dict[str, Any]
    fit: dict[str, Any]
    shock: str
    responses: dict[str, Any]


def calls(plan: "Plan") -> Calls:
    """The arguments for a completed plan."""
    shock = "g" if plan.shock == "spending" else "t"
    sampling: dict[str, Any] = {"draws": plan.draws, "seed": plan.seed}
    model: dict[str, Any] = {"lags": plan.lags}
    if plan.trend == "differences":
        model["differences"] = True
    if plan.revenue_elasticity is not None:
        model["revenue_elasticity"] = plan.revenue_elasticity
    if plan.estimator.endswith("projection"):
        model |= {"outcome": "y", "shock": shock}
    if plan.estimator == "quantile-projection":
        model["quantile"] = plan.quantile
    if plan.estimator == "quantile-var":
        model["quantiles"] = {"y": plan.quantile}
        sampling["bootstrap"] = "blocks"  # the residual bootstrap's bands are too narrow
    if plan.estimator == "switching":
        return Calls(model, sampling, shock, {"horizon": plan.horizon})
    return Calls(model, {}, shock, {"horizon": plan.horizon, **sampling})
