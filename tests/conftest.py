import os
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

# Set on import so that notebook kernels and subprocesses inherit it: no test sees real downloads.
EMPTY_FOLDER = tempfile.TemporaryDirectory()
os.environ["FISCAL_LIB_DATA"] = EMPTY_FOLDER.name


@pytest.fixture(scope="session")
def official():
    folder = ROOT.parent / "shared" / "official"
    if not folder.is_dir():
        pytest.skip("the publishers' files are not in ../shared/official")
    return folder
