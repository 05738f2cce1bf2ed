"""Blanchard and Perotti's structural VAR, and the regressions and tests that go with it."""

from fiscal_lib.models.blanchard_perotti.comparison import SampleComparison
from fiscal_lib.models.blanchard_perotti.model import BlanchardPerotti
from fiscal_lib.models.blanchard_perotti.regressions import elasticity_regression, timing_test
from fiscal_lib.models.blanchard_perotti.result import BlanchardPerottiResult

__all__ = [
    "BlanchardPerotti",
    "BlanchardPerottiResult",
    "SampleComparison",
    "elasticity_regression",
    "timing_test",
]
