"""Reading a file

`read_table` infers the layout; pandas, beside it, is told the layout and checks nothing.
"""

import io
import tracemalloc

import numpy as np
import pandas as pd
from measuring import cpu_seconds, result

import fiscal_lib as fl

MONTHS, SERIES = 600, 20
FORMATS = {
    "CSV": (
        lambda table, file: table.to_csv(file, sep=";", decimal=",", date_format="%d/%m/%Y"),
        lambda file: pd.read_csv(
            file, sep=";", decimal=",", index_col=0, parse_dates=True, date_format="%d/%m/%Y"
        ),
    ),
    "xlsx": (
        lambda table, file: table.to_excel(file),
        lambda file: pd.read_excel(file, index_col=0),
    ),
}


def saved(write, months, series):
    values = np.random.default_rng(0).normal(5000, 900, (months, series)).round(2)
    dates = pd.date_range("1680-01-01", periods=months, freq="MS", name="date")
    file = io.BytesIO()
    write(pd.DataFrame(values, dates).add_prefix("series "), file)
    return file.getvalue()


def peak_megabytes(content):
    tracemalloc.start()
    fl.read_table(io.BytesIO(content))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measured(kind, months, series):
    write, peer = FORMATS[kind]
    content = saved(write, months, series)
    task = f"Read {months:,} months of {series} series from {kind} ({len(content) / 1e6:.2f} MB)"
    yield result(
        task,
        1000 * cpu_seconds(lambda: fl.read_table(io.BytesIO(content)), repeats=2),
        "ms",
        "Simulated values, in memory, with no options; best of two.",
        peer=1000 * cpu_seconds(lambda: peer(io.BytesIO(content)), repeats=2),
        peer_name="pandas, told the layout",
    )
    if kind == "CSV":
        yield result(f"{task}: memory", peak_megabytes(content), "MB", "Peak, by tracemalloc.")


def run():
    sizes = [(MONTHS, SERIES), (10 * MONTHS, SERIES)]
    cases = [(kind, *size) for kind in FORMATS for size in sizes] + [("CSV", MONTHS, 10 * SERIES)]
    return [row for case in cases for row in measured(*case)]
