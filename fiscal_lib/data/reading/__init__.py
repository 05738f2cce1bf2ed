"""Read a file of time series, as a publisher exports it or a person saves it.

The work goes in steps. `text`, `workbooks` and `records` turn a format into a `grid` of cells.
`layout` finds the dates, `headings` the names and `body` the series. `dates` and `periods` read
the dates, `numbers` the values, and `table` puts them together.
"""

from fiscal_lib.data.reading.files import read_table

__all__ = ["read_table"]
