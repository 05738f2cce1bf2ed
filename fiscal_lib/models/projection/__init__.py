"""Jordà's local projections, for the mean or for a quantile: one regression for each horizon."""

from fiscal_lib.models.projection.model import LocalProjection, QuantileProjection
from fiscal_lib.models.projection.result import ProjectionResult

__all__ = ["LocalProjection", "ProjectionResult", "QuantileProjection"]
