"""Estimates that take minutes, or need downloaded data, stored with how they were made."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fiscal_lib.core.errors import InputError
from fiscal_lib.data.paths import DATA

FORMAT = 1
SAVED = DATA / "saved"
DIGITS = 7


@dataclass(frozen=True)
class SavedRun:
    """A stored run. Arrays come back as nested lists, to seven significant digits."""

    estimates: dict[str, Any]
    settings: dict[str, Any]
    seed: int | None
    inputs: dict[str, str]
    command: str


def checksum(data: pd.DataFrame | pd.Series) -> str:
    """SHA-256 of a table's dates, names and values, blind to rounding in the last digits."""
    text = data.to_csv(float_format="%.6g", lineterminator="\n")
    return hashlib.sha256(text.encode()).hexdigest()


def save(
    name: str,
    estimates: Mapping[str, Any],
    *,
    settings: Mapping[str, Any],
    seed: int | None,
    inputs: Mapping[str, str],
    folder: Path = SAVED,
) -> Path:
    """Write ``<name>.json``. The name starts with its chapter: ``chapter2_...``, ``closing_...``.

    `inputs` maps each input to its checksum. Store estimates only: never a downloaded series or
    its residuals. A NaN is refused; write None where there is no value.
    """
    chapter = name.split("_")[0].removeprefix("chapter")
    document = {
        "format": FORMAT,
        "command": f"python -m fiscal_lib replicate --chapter {chapter} --recompute",
        "settings": _plain(settings),
        "seed": seed,
        "inputs": dict(inputs),
        "estimates": _plain(estimates),
    }
    lines = [
        f'"{key}":{json.dumps(value, allow_nan=False, separators=(",", ":"))}'
        for key, value in document.items()
    ]
    path = folder / f"{name}.json"
    unfinished = path.with_suffix(".part")
    unfinished.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8", newline="\n")
    return unfinished.replace(path)


def load(name: str, folder: Path = SAVED) -> SavedRun:
    """Read what `save` wrote."""
    path = folder / f"{name}.json"
    remedy = "Restore it, or run python -m fiscal_lib replicate --recompute for its chapter."
    try:
        document = json.loads(path.read_text("utf-8"))
    except (OSError, ValueError) as error:
        raise InputError(f"The saved run {path} cannot be read ({error}). {remedy}") from None
    if (version := document.pop("format", None)) != FORMAT:
        raise InputError(
            f"{path} is in format {version}, and this library reads format {FORMAT}. "
            "Upgrade fiscal_lib."
        )
    return SavedRun(**document)


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return float(f"{value:.{DIGITS}g}") if isinstance(value, float) else value
