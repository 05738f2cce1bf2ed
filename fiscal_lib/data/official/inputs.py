"""Find the publishers' files in the data folder, read them, and remember which were used."""

import hashlib
from collections.abc import Iterable
from fnmatch import fnmatch
from functools import lru_cache
from pathlib import Path

import pandas as pd

from fiscal_lib.core.errors import InputError, MissingDataError
from fiscal_lib.data.official.sources import SOURCES, Source
from fiscal_lib.data.paths import data_folder
from fiscal_lib.data.reading.grid import require_size


class Inputs:
    """The files behind one data set."""

    def __init__(self) -> None:
        self.checksums: dict[str, str] = {}

    def table(self, key: str, path: Path | None = None) -> pd.DataFrame:
        """The series of one source, from `path` or else from its file in the data folder."""
        source = SOURCES[key]
        path = path or _require([source])[0]
        try:
            content = read_bytes(path)
            table = parse(source, content)
        except InputError as error:
            raise InputError(
                f"{path} cannot be read as {source.title}. {error} "
                f"To replace it, run: python -m fiscal_lib download {source.group}"
            ) from None
        self.checksums[path.name] = hashlib.sha256(content).hexdigest()
        return table.copy()

    def series(self, keys: Iterable[str]) -> dict[str, pd.Series]:
        """Several one-series sources. If some are absent, one error names them all."""
        sources = [SOURCES[key] for key in keys]
        found = zip(sources, _require(sources), strict=True)
        return {source.key: self.table(source.key, path).iloc[:, 0] for source, path in found}


def find(source: Source, folder: Path) -> Path | None:
    """A source's file: of several with a name that fits, the one changed last."""
    files = folder.iterdir() if folder.is_dir() else ()
    fitting = [
        path
        for path in files
        if not path.name.startswith((".", "~$"))  # the side files of macOS and of an open workbook
        and any(fnmatch(path.name.lower(), pattern.lower()) for pattern in source.patterns)
        and path.is_file()
    ]
    return max(fitting, key=lambda path: (path.stat().st_mtime_ns, path.name), default=None)


def read_bytes(path: Path) -> bytes:
    """A file's content, if it is within the size limit."""
    try:
        require_size(path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"It cannot be opened ({error.strerror}).") from None


@lru_cache(maxsize=64)
def parse(source: Source, content: bytes) -> pd.DataFrame:
    """`source.read`, remembered by content: a workbook takes a second, and a file may change."""
    return source.read(content)


def _require(sources: list[Source]) -> list[Path]:
    folder = data_folder()
    found = {source: find(source, folder) for source in sources}
    if absent := [source for source, path in found.items() if path is None]:
        command = f"python -m fiscal_lib download {absent[0].group}"
        raise MissingDataError(
            f"This data set needs {', '.join(source.file for source in absent)} in {folder}. "
            f"Run: {command} (add --list for the addresses, to fetch the files by hand)."
        )
    return [path for path in found.values() if path]
