"""Load a data set by name."""

import json
from typing import Any

import pandas as pd

from fiscal_lib.core.errors import InputError
from fiscal_lib.data.official import DATASETS, OfficialDataset
from fiscal_lib.data.paths import DATA

BUNDLED = DATA / "bundled"


def bundled_names() -> list[str]:
    """The data sets that come with the library."""
    return sorted(path.stem for path in BUNDLED.glob("*.json"))


def dictionary(name: str) -> dict[str, Any]:
    """A bundled data set's title, frequency, notes and columns."""
    return json.loads((BUNDLED / f"{name}.json").read_text("utf-8"))


def load(name: str, **options: Any) -> pd.DataFrame:
    """A named data set, as float columns on a PeriodIndex.

    A column is missing (NaN) outside the dates that its publisher covers.

    Parameters
    ----------
    name
        A bundled data set such as ``"us_quarterly"``, or one built from downloaded files.
    options
        Choices that a downloaded data set offers, such as its seasonal adjustment.
    """
    if name not in bundled_names():
        return _official(name).build(**options)
    if options:
        raise InputError(f"The bundled data set {name!r} takes no options: drop {list(options)}.")
    table = pd.read_csv(BUNDLED / f"{name}.csv", index_col="period", dtype={"period": str})
    table.index = pd.PeriodIndex(table.index, freq=dictionary(name)["frequency"])
    return table.astype(float)


def describe(name: str) -> pd.DataFrame:
    """A row per column of a data set: its meaning and, if bundled, unit, publisher and terms."""
    if name in bundled_names():
        return pd.DataFrame.from_dict(dictionary(name)["columns"], orient="index")
    return pd.DataFrame({"meaning": _official(name).columns})


def _official(name: str) -> OfficialDataset:
    if name not in DATASETS:
        raise InputError(
            f"There is no data set {name!r}. Bundled: {', '.join(bundled_names())}. "
            f"Built from downloads: {', '.join(DATASETS)}. For a file of your own, use read_table."
        )
    return DATASETS[name]
