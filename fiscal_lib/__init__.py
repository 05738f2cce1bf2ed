"""Estimators, data and teaching tools for *Fiscal Multipliers, Step by Step*."""

from importlib import import_module
from typing import Any

_HOMES = {
    "InputError": "core.errors", "MissingDataError": "core.errors", "FiscalWarning": "core.errors",
    "ExplosiveWarning": "core.errors", "ConvergenceWarning": "core.errors",
    "Responses": "core.responses", "quantile_regression": "core.quantile",
    "read_table": "data.reading", "load": "data.catalogue", "describe": "data.catalogue",
    "deflate": "data.transform", "per_head": "data.transform", "log": "data.transform",
    "difference": "data.transform", "detrend": "data.transform", "to_quarterly": "data.transform",
    "date_dummy": "data.transform", "seasonally_adjust": "data.seasonal",
    "VAR": "models.var", "select_lags": "models.var", "unit_root_tests": "core.diagnostics",
    "KeynesianModel": "models.keynesian",
    "SimsZhaPrior": "models.switching", "debt_path": "models.debt_var", "narrative_regression": "models.debt_var", "denton": "data.benchmarking",
    "BlanchardPerotti": "models.blanchard_perotti", "DebtVAR": "models.debt_var",
    "QuantileVAR": "models.quantile_var", "QuantileProjection": "models.projection",
    "LocalProjection": "models.projection", "SwitchingSVAR": "models.switching",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(name)
    return getattr(import_module(f"fiscal_lib.{_HOMES[name]}"), name)
