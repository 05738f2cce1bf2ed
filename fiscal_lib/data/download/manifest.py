"""``manifest.json``: the address, date and checksum of each downloaded file."""

import hashlib
import json
import os
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from uuid import uuid4

from fiscal_lib.core.errors import InputError

FORMAT = 1
NAME = "manifest.json"


def read_manifest(folder: Path) -> dict[str, dict[str, Any]]:
    """The record of each file, by name. A manifest that is not ours is never overwritten."""
    path = folder / NAME
    try:
        document = json.loads(path.read_text("utf-8-sig"))
    except FileNotFoundError:
        return {}
    except ValueError:
        document = None
    found = document.get("format") if isinstance(document, dict) else None
    if isinstance(found, int) and found > FORMAT:
        raise InputError(
            f"{path} is in format {found}, and this library writes format {FORMAT}. "
            "Upgrade fiscal_lib, or set FISCAL_LIB_DATA to another folder."
        )
    if found != FORMAT or not isinstance(document.get("files"), dict):
        raise InputError(
            f"{path} is damaged, or belongs to another program. Move it away and try again: "
            "the data files do not depend on it."
        )
    return document["files"]


def record(folder: Path, name: str, address: str, content: bytes) -> None:
    """Add one file to the manifest."""
    files = read_manifest(folder)
    files[name] = {
        "address": address,
        "downloaded": datetime.now(UTC).isoformat(timespec="seconds"),
        "bytes": len(content),
        "sha256": hashlib.sha256(content).hexdigest(),
    }
    document = {"format": FORMAT, "files": dict(sorted(files.items()))}
    replace_file(folder / NAME, f"{json.dumps(document, indent=2)}\n".encode())


def replace_file(path: Path, content: bytes) -> None:
    """Write beside `path`, then rename: an interruption leaves the old file whole."""
    unfinished = path.with_name(f".{path.name}.{uuid4().hex[:8]}.part")
    try:
        with unfinished.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)
