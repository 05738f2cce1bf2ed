"""What every result shares: it cannot be changed, and it prints a readable summary."""

from html import escape
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd


class Result:
    """Base of all results. Subclass it as ``@dataclass(frozen=True, eq=False, repr=False)``.

    Tables are handed out as copies, and arrays and dictionaries as read-only views, so nothing
    that a user does to an attribute changes the result it came from.
    """

    def _guarded(self, name: str) -> Any:
        value = object.__getattribute__(self, name)
        if name.startswith("_"):
            return value
        if isinstance(value, pd.DataFrame | pd.Series):
            return value.copy(deep=False)  # pandas copies the values on the first write
        if isinstance(value, np.ndarray):
            value = value.view()
            value.flags.writeable = False
        return MappingProxyType(value) if isinstance(value, dict) else value

    if not TYPE_CHECKING:  # a visible __getattribute__ would let any misspelt attribute pass mypy
        __getattribute__ = _guarded

    def __getstate__(self) -> dict[str, Any]:
        # A read-only view, taken from another result, cannot be pickled or sent to a worker.
        return {
            name: dict(value) if isinstance(value, MappingProxyType) else value
            for name, value in vars(self).items()
        }

    def _summary(self) -> tuple[str, pd.DataFrame]:
        """A headline and the table to print under it."""
        raise NotImplementedError

    def __repr__(self) -> str:
        headline, table = self._summary()
        return f"{headline}\n{table.to_string(float_format=_rounded)}"

    def _repr_html_(self) -> str:
        headline, table = self._summary()
        return f"<p>{escape(headline)}</p>{table.to_html(float_format=_rounded, border=0)}"


def _rounded(value: float) -> str:
    return f"{value:.4g}"
