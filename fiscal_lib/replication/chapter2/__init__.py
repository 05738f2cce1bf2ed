"""Sanches and Carvalho: multipliers of social benefits in Brazil.

`Study` gives the Brazilian results for a `Specification`, `rows` sets them beside the paper's, and
`Economy` simulates data whose multiplier is known.
"""

from fiscal_lib.replication.chapter2.simulation import Economy, save_coverage
from fiscal_lib.replication.chapter2.specification import Specification
from fiscal_lib.replication.chapter2.study import Study, save_study
from fiscal_lib.replication.chapter2.tables import MISPRINTS, rows

__all__ = ["MISPRINTS", "Economy", "Specification", "Study", "recompute", "rows"]


def recompute() -> None:
    """Rewrite both saved runs. The Brazilian one needs the official files."""
    save_study()
    save_coverage()
