"""Quantile regression for a whole batch of problems at once."""

from fiscal_lib.core.quantile.solver import check_loss, quantile_regression

__all__ = ["check_loss", "quantile_regression"]
