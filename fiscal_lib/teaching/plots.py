"""Things that many figures draw."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from fiscal_lib.core.responses import Responses
from fiscal_lib.core.types import Array
from fiscal_lib.core.validation import position
from fiscal_lib.data.catalogue import load
from fiscal_lib.teaching.style import GREY


def years(dates: pd.PeriodIndex | pd.Series | pd.DataFrame) -> Array:
    """Periods (or a table's index) as decimal years for an x axis: 2008Q3 is 2008.5."""
    index = dates if isinstance(dates, pd.PeriodIndex) else dates.index
    start = index.start_time
    return np.asarray(start.year + (start.month - 1) / 12)


def zero_line(axes: Axes, at: float = 0.0) -> None:
    """A thin horizontal reference line."""
    axes.axhline(at, color=GREY, linewidth=0.9, zorder=1)


def plot_band(axes: Axes, path: pd.DataFrame, band_label: str | None = None, **line: Any) -> None:
    """A line for ``path["estimate"]``, shaded from ``lower`` to ``upper`` if it has them.

    `path` is indexed by horizon, as `Responses.multiplier_path` gives it. Other keywords, such as
    ``label`` and ``color``, go to the line.
    """
    (drawn,) = axes.plot(path.index, path["estimate"], **line)
    if "lower" in path:
        _shade(axes, path["lower"], path["upper"], drawn.get_color(), band_label)
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 4, 5, 10]))


def plot_response(
    axes: Axes,
    responses: Responses,
    variable: str,
    *,
    scale: float = 100,
    levels: tuple[float, ...] = (0.68,),
    **line: Any,
) -> None:
    """The response of `variable` times `scale` (100 turns logs into per cent), with its bands.

    The bands get their own legend entries only when the line has no ``label``.
    """
    position(variable, responses.point.columns)
    zero_line(axes)
    plot_band(axes, (scale * responses.point[variable]).to_frame("estimate"), **line)
    colour = axes.lines[-1].get_color()
    for order, level in enumerate(sorted(levels) if responses.draws is not None else []):
        lower, upper = (scale * edge[variable] for edge in responses.bands(level))
        label = None if "label" in line else f"{level:.0%} band"
        _shade(axes, lower, upper, colour, label, alpha=0.22 / (1 + order))
    axes.set_xlabel(axes.get_xlabel() or "Quarters after the shock")


def shade_recessions(axes: Axes, label: str | None = "US recession") -> None:
    """Shade the NBER's recessions on an x axis of `years`. Call it after plotting the data."""
    limits = axes.get_xlim()
    recession = load("us_recessions")["recession"]
    for _, months in recession[recession == 1].groupby((recession == 0).cumsum()):
        start, end = years(months)[[0, -1]] + [0, 1 / 12]
        if end > limits[0] and start < limits[1]:
            axes.axvspan(start, end, color=GREY, alpha=0.2, linewidth=0, zorder=0, label=label)
    axes.set_xlim(limits)


def _shade(
    axes: Axes,
    lower: pd.Series,
    upper: pd.Series,
    colour: Any,
    label: str | None,
    alpha: float = 0.22,
) -> None:
    axes.fill_between(
        lower.index, lower, upper, color=colour, alpha=alpha, linewidth=0, label=label
    )
