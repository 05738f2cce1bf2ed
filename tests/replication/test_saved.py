import json

import numpy as np
import pandas as pd
import pytest

import fiscal_lib as fl
from fiscal_lib.replication import saved


def store(folder, estimates):
    return saved.save(
        "chapter2_trial", estimates, settings={"lags": 2}, seed=0, inputs={"a": "b"}, folder=folder
    )


def test_a_run_comes_back_with_how_it_was_made(tmp_path):
    store(tmp_path, {"path": np.array([[1 / 3, 2.0]]), "count": np.int64(4)})
    run = saved.load("chapter2_trial", tmp_path)
    assert run.estimates == {"path": [[0.3333333, 2.0]], "count": 4}
    assert (run.settings, run.seed, run.inputs) == ({"lags": 2}, 0, {"a": "b"})
    assert run.command.endswith("--chapter 2 --recompute")


def test_a_nan_is_refused_and_the_earlier_run_kept(tmp_path):
    store(tmp_path, {"value": 1.0})
    with pytest.raises(ValueError):
        store(tmp_path, {"value": np.nan})
    assert saved.load("chapter2_trial", tmp_path).estimates == {"value": 1.0}


def test_a_later_format_or_a_cut_file_is_refused(tmp_path):
    path = store(tmp_path, {})
    path.write_text(json.dumps(json.loads(path.read_text()) | {"format": 2}))
    with pytest.raises(fl.InputError, match="format 2.*Upgrade"):
        saved.load("chapter2_trial", tmp_path)
    path.write_text('{"format":')
    with pytest.raises(fl.InputError, match="cannot be read.*--recompute"):
        saved.load("chapter2_trial", tmp_path)


def test_checksum_sees_a_revision_but_not_rounding():
    data = pd.DataFrame({"y": [1.25, 2.5]})
    assert saved.checksum(data) == saved.checksum(data + 1e-13) != saved.checksum(data + 1e-3)
