"""The five papers, and the module that replicates each."""

from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from fiscal_lib.replication.rows import Row

AUTHORS = {
    1: "Tintner, Consigliere and Carneiro",
    2: "Sanches and Carvalho",
    3: "Favero and Giavazzi",
    4: "Linnemann and Winkler",
    5: "Castelo-Branco, Lima and de Paula",
}
VERDICTS = {True: "agrees", False: "differs", None: "no data"}


def replication(chapter: int | str) -> ModuleType:
    """The module with a chapter's ``rows()``, ``MISPRINTS`` and, if it saves runs, ``recompute()``.

    ``"closing"`` names the closing comparison, which has only ``recompute()``.
    """
    name = chapter if chapter == "closing" else f"chapter{chapter}"
    return import_module(f"fiscal_lib.replication.{name}")


def totals(rows: Sequence[Row]) -> dict[str, int]:
    """How many rows have each verdict."""
    return {word: sum(row.agrees is value for row in rows) for value, word in VERDICTS.items()}
