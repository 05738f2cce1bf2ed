"""A data set that is built, on request, from downloaded files."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from fiscal_lib.core.errors import InputError
from fiscal_lib.data.official.inputs import Inputs


@dataclass(frozen=True)
class OfficialDataset:
    """A title, each column's meaning and unit, and the recipe that makes the table."""

    title: str
    columns: dict[str, str]
    recipe: Callable[..., pd.DataFrame]  # takes an Inputs, then the options by keyword

    @property
    def options(self) -> list[str]:
        """The keywords that `build` accepts."""
        return list(inspect.signature(self.recipe).parameters)[1:]

    def build(self, **options: Any) -> pd.DataFrame:
        """The table, from the files now in the data folder.

        ``attrs["inputs"]`` maps each file's name to its SHA-256. ``attrs["seasonal_method"]``
        says how the library adjusted the series, and is None if it did not.
        """
        if unknown := sorted(set(options) - set(self.options)):
            offered = f"Choose from {', '.join(self.options)}" if self.options else "It has none"
            raise InputError(f"This data set has no option {unknown[0]!r}. {offered}.")
        inputs = Inputs()
        made = self.recipe(inputs, **options)
        table = made[list(self.columns)].astype(float).sort_index()
        table = table.loc[table.first_valid_index() : table.last_valid_index()].rename_axis(
            "period"
        )
        table.attrs = {"seasonal_method": None, **made.attrs, "inputs": inputs.checksums}
        return table
