"""The manifest's `output` key, through the programs, h5py and yt."""

import json
import re

import h5py
import numpy as np
import pytest
from conftest import Run, lumpy_manifest

FIELDS = ["n_H", "x_HII", "temperature"]
SMALLER = ("--set", "output=" + json.dumps({"fields": FIELDS, "significant_digits": 3}))


@pytest.fixture(scope="module")
def smaller(tmp_path_factory):
    """The run `lumpy`, stopped after a step and resumed with fewer and rounded fields."""
    folder = tmp_path_factory.mktemp("smaller")
    run = Run(folder, lumpy_manifest(folder, "4e53 /s"))
    run.call("arc-pipeline", "run", "--max-steps=1", status=75)
    assert "resuming from" in run.call("arc-pipeline", "run", *SMALLER)
    return run


def test_h5py_reads_the_chosen_fields_to_their_digits(lumpy, smaller):
    name = "state_002.h5"
    with h5py.File(lumpy.rt / name) as exact, h5py.File(smaller.rt / name) as state:
        assert set(state["fields"]) == set(FIELDS)
        for key, field in state["fields"].items():
            assert (field.compression, field.shuffle) == ("gzip", True)
            # 10 bits and an exponent of 32, and the tables of chunks as small as these.
            assert field.id.get_storage_size() < 0.6 * field.nbytes
            np.testing.assert_allclose(field[:], exact["fields"][key][:], rtol=5e-4)
        assert 0 <= state["fields/x_HII"][:].min() <= state["fields/x_HII"][:].max() <= 1
    history = "history.ecsv"
    assert (smaller.reduce / history).read_text() == (lumpy.reduce / history).read_text()


def test_yt_is_shown_only_what_is_stored(smaller):
    yt = pytest.importorskip("yt")
    ds = yt.load(smaller.rt / "state_002.h5")
    assert {name for _, name in ds.field_list} == {*FIELDS, "density"}
    with h5py.File(smaller.rt / "state_002.h5") as state:
        stored = state["fields/x_HII"][:].T
    np.testing.assert_array_equal(ds.index.grids[0]["gdf", "x_HII"], stored)


def test_validate_foretells_what_reduce_skips(smaller):
    warnings = smaller.call("arc-pipeline", "validate", *SMALLER)
    foretold = re.findall("arc-reduce will skip (.*)", warnings)
    notes = json.loads((smaller.reduce / "summary.json").read_text())["notes"]
    assert foretold == [note.removeprefix("Skipped ") for note in notes if "output.fields" in note]
    assert any(line.startswith("the forest: that needs x_HI") for line in foretold)


@pytest.mark.parametrize(
    ("output", "words"),
    [
        ({"fields": ["absorber_opacity"]}, "this run has none of these"),
        ({"fields": ["x_hii"]}, "x_HII"),
        ({"compression": "none", "significant_digits": 3}, "saves no space"),
    ],
)
def test_a_choice_that_cannot_work_is_refused(smaller, output, words):
    setting = "output=" + json.dumps(output)
    assert words in smaller.call("arc-pipeline", "validate", "--set", setting, status=2)
