"""Run a plan on a table."""

import os
import warnings
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

import fiscal_lib
from fiscal_lib.core.errors import ExplosiveWarning, FiscalWarning
from fiscal_lib.core.responses import Responses
from fiscal_lib.models.var import VAR, VARResult
from fiscal_lib.study import pitfalls, preparation, report
from fiscal_lib.study.diagnosis import diagnostics
from fiscal_lib.study.estimators import ESTIMATORS, calls
from fiscal_lib.study.plan import Plan
from fiscal_lib.study.script import script
from fiscal_lib.study.source import Source


@dataclass(frozen=True, eq=False, repr=False)
class Study:
    """The outcome of `analyse`. In a notebook it shows itself as a report.

    Attributes
    ----------
    plan
        The plan, with its sample and its defaults written out.
    levels, data
        The series before logs, and as the estimator took them: g, t and y.
    responses, multipliers
        As every model gives them.
    ratio
        The Y/G ratio used. None if the units were in doubt, so that the table holds elasticities.
    warnings
        Sentences on what may spoil the result.
    """

    source: Source | None
    plan: Plan
    levels: pd.DataFrame
    data: pd.DataFrame
    responses: Responses
    multipliers: pd.DataFrame
    ratio: float | None
    seasonal_method: str | None
    warnings: tuple[str, ...]
    _var: VARResult
    _root: float

    @cached_property
    def diagnostics(self) -> pd.DataFrame:
        """Stability, lag choice, and tests on the residuals and the series."""
        return diagnostics(self.levels, self._var, self._root)

    @property
    def code(self) -> str:
        """Python that gives the same multiplier table, using only the library's main functions."""
        return script(self)

    def __repr__(self) -> str:
        return report.as_text(self)

    def _repr_html_(self) -> str:
        from fiscal_lib.study.page import as_html  # the command line needs no figures

        return as_html(self)


def analyse(table: pd.DataFrame | Source | str | os.PathLike[str], plan: Plan) -> Study:
    """Transform the data, fit the model, and check for the usual mistakes.

    Parameters
    ----------
    table
        Series on a PeriodIndex, the path of a file, a bundled data set's name, or a `Source`.
    """
    source = None
    if not isinstance(table, pd.DataFrame):
        source = table if isinstance(table, Source) else Source(os.fspath(table))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", FiscalWarning)
        raw = preparation.sample(source.table() if source else table, plan)
        plan = plan.completed(raw.index)
        levels, seasonal_method = preparation.real_levels(raw, plan)
        data = preparation.model_data(raw, levels, plan)
        var = _plain_var(data, plan)
        arguments = calls(plan)
        estimator = ESTIMATORS[plan.estimator]
        model = getattr(fiscal_lib, estimator.model)
        fit = model(data, **arguments.model).fit(**arguments.fit)
        responses = fit.responses(arguments.shock, **arguments.responses)
        if estimator.size is not None:
            responses = responses.scaled(estimator.size)

    notes = [*pitfalls.about_data(raw, levels, plan), *pitfalls.about_model(var.residuals, plan)]
    root = float(getattr(fit, "largest_root", var.largest_root))
    # With debt, a root just above 1 is usual, and the model has its own warning for a large one.
    unstable = root >= 1 and plan.estimator != "debt"
    if unstable:
        notes.append(pitfalls.about_root(root))
    for warning in caught:
        if not issubclass(warning.category, FiscalWarning):
            warnings.warn(warning.message, stacklevel=2)
        elif not (unstable and warning.category is ExplosiveWarning):
            notes.append(str(warning.message))

    ratio = plan.ratio
    if ratio is None and not pitfalls.unit_problem(raw, plan):
        ratio = float((levels["y"] / levels[arguments.shock]).mean())
    notes += pitfalls.about_result(responses, ratio, plan)
    return Study(
        source=source,
        plan=plan,
        levels=levels,
        data=data,
        responses=responses,
        multipliers=responses.multipliers("y", ratio or 1, discount=plan.discount),
        ratio=ratio,
        seasonal_method=seasonal_method,
        warnings=tuple(dict.fromkeys(notes)),
        _var=var,
        _root=root,
    )


def _plain_var(data: pd.DataFrame, plan: Plan) -> VARResult:
    """The least-squares VAR on which the diagnostics of every estimator rest."""
    variables = data.drop(columns=["debt", "population_growth"], errors="ignore")
    assert plan.lags is not None
    with warnings.catch_warnings(action="ignore", category=ExplosiveWarning):
        return VAR(variables, plan.lags, differences=plan.trend == "differences").fit()
