"""Favero and Giavazzi's VAR, in which debt obeys the budget identity and feeds back on policy."""

from fiscal_lib.models.debt_var.identity import debt_path
from fiscal_lib.models.debt_var.model import DebtVAR
from fiscal_lib.models.debt_var.narrative import narrative_regression
from fiscal_lib.models.debt_var.paths import DebtPaths
from fiscal_lib.models.debt_var.result import DebtVARResult

__all__ = ["DebtPaths", "DebtVAR", "DebtVARResult", "debt_path", "narrative_regression"]
