"""Lay the JSON of FRED, BCB SGS, IBGE, Ipeadata, BEA or pandas out as a grid of cells."""

import json
import math
from datetime import date, timedelta
from typing import Any

from fiscal_lib.core.errors import InputError
from fiscal_lib.data.reading.grid import Cell, Grid, columns_of, quoted, require_cells, tidy

Record = dict[str, Any]

# The fields that hold the date, the value and the name of the series; the rest is bookkeeping.
_FIELDS = (
    ("VALDATA", "VALVALOR", "SERCODIGO"),  # Ipeadata
    ("TimePeriod", "DataValue", "SeriesCode"),  # BEA
)
_ENVELOPES = ("observations", "value", "BEAAPI", "Results", "Data", "data")


def json_grid(text: str) -> Grid:
    """A heading row, then a row for each record."""
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
        records = _records(document)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The JSON breaks off or is malformed at line {error.lineno}, column {error.colno}. "
            "Download it again."
        ) from None
    except InputError:
        raise
    except (ValueError, RecursionError, KeyError, TypeError, AttributeError):
        records = []
    if not records or not all(isinstance(record, dict) for record in records):
        raise InputError(
            f"The JSON holds no list of dated observations; it begins {quoted(tidy(text[:200]))}. "
            "If that is the publisher's error message, download the series again."
        )
    sidra = "V" in records[0] and "D1N" in records[0]
    records = _sidra(records) if sidra else records
    for fields in _FIELDS:
        if set(fields) <= records[0].keys():
            records = [{field: record.get(field) for field in fields} for record in records]
    names = list(dict.fromkeys(name for record in records for name in record))
    require_cells(len(names) * len(records))
    rows = [[_cell(record.get(name)) for name in names] for record in records]
    heading = [_cell(name) for name in names]
    return Grid(columns_of([heading, *rows]), decimal=".", dash_is_zero=sidra)


def _records(document: Any) -> list[Record]:
    if isinstance(document, list):
        if document and "resultados" in document[0]:
            return _ibge_aggregates(document)
        return document
    if {"columns", "index", "data"} <= document.keys():
        names = ["date", *document["columns"]]
        rows = zip(document["index"], document["data"], strict=True)
        return [dict(zip(names, [_epoch(label), *row], strict=True)) for label, row in rows]
    if int(document.get("count", 0)) > len(document.get("observations", ())) > 0:
        raise InputError(
            f"This is one page of FRED's reply, with {len(document['observations'])} of "
            f"{document['count']} observations. Download it again with a higher limit."
        )
    for key in _ENVELOPES:
        inner = document.get(key)
        if isinstance(inner, list) and inner and isinstance(inner[0], dict):
            return inner
        if isinstance(inner, dict) and key in ("BEAAPI", "Results"):
            return _records(inner)
    if all(isinstance(column, list) for column in document.values()):
        return [dict(zip(document, r, strict=True)) for r in zip(*document.values(), strict=True)]
    if not all(isinstance(column, dict) for column in document.values()):
        return []
    labels = dict.fromkeys(label for column in document.values() for label in column)
    require_cells(len(labels) * len(document))
    return [
        {"": _epoch(label)} | {name: column.get(label) for name, column in document.items()}
        for label in labels
    ]


def _sidra(records: list[Record]) -> list[Record]:
    """SIDRA's first record names the fields. Each dimension has a code, D1C, and a name, D1N."""
    heading = records.pop(0) if records[0]["V"] == "Valor" and len(records) > 1 else {"V": "Valor"}
    fields = [key for key in records[0] if key == "V" or key[:1] + key[-1:] == "DN"]
    return [{str(heading.get(key, key)): row.get(key) for key in fields} for row in records]


def _ibge_aggregates(variables: list[Record]) -> list[Record]:
    """IBGE's other service nests its series by variable, category and place."""
    return [
        {
            "D1N": label,
            "D2N": variable["variavel"],
            "D3N": _category(result) or "Total",
            "D4N": series["localidade"]["nome"],
            "V": value,
        }
        for variable in variables
        for result in variable["resultados"]
        for series in result["series"]
        for label, value in series["serie"].items()
    ]


def _category(result: Record) -> str:
    return ", ".join(name for one in result["classificacoes"] for name in one["categoria"].values())


def _epoch(label: Any) -> Any:
    """pandas writes a date as the milliseconds since 1970."""
    if str(label).lstrip("-").isdigit() and len(str(label)) < 15 and int(label) % 86_400_000 == 0:
        return date(1970, 1, 1) + timedelta(milliseconds=int(label))
    return label


def _cell(value: Any) -> Cell:
    if value is None or isinstance(value, float) and math.isnan(value):
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300:
        return float(value)
    return value if isinstance(value, date) else tidy(str(value))


def _without_repeats(pairs: list[tuple[str, Any]]) -> Record:
    record: Record = {}
    for key, value in pairs:
        if key in record:
            raise InputError(f"The JSON gives {quoted(key)} twice in one object. Delete one.")
        record[key] = value
    return record
