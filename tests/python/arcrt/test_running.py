"""arcrt.run and the other commands."""

import copy
import datetime
import json
import pickle
import subprocess
import sys
import warnings
from pathlib import Path

import astropy.cosmology.units as cu
import astropy.units as u
import numpy as np
import pytest
from conftest import BIN
from small_manifests import COSMOLOGY, cosmological, static

import arcrt
from arcrt.driver.display import PlainLines

pytestmark = pytest.mark.filterwarnings("ignore::arcrt.ArcWarning")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "a folder [1]").mkdir()
    monkeypatch.chdir(tmp_path / "a folder [1]")
    return Path.cwd()


def written(run):
    return {file: file.stat().st_mtime_ns for file in run.folder.glob("*/*.h5")}


def test_python_values_give_the_run_that_a_file_gives(folder):
    Path("elsewhere").mkdir()
    Path("elsewhere/manifest.json").write_text("// a comment\n" + json.dumps(static()))
    from_file = arcrt.run("elsewhere/manifest.json")
    assert from_file.folder == folder / "elsewhere/run"

    Path("stars.csv").write_text("x,y,z,rate\n0,0,0,5e48\n")
    manifest = static(output_dir=Path("mine"), time={"outputs": [10, 30] * u.Myr})
    manifest["grid"].update(cells=np.int32(8), box_size=np.float32(6.6) * u.kpc)
    manifest["density"]["uniform"] = 1e3 / u.m**3
    manifest["gas"].update(isothermal=np.True_, temperature=1e4 * u.K)
    manifest["sources"]["points"] = Path("stars.csv")
    manifest["sources"]["spectrum"]["lines"] = ({"energy": 13.6 * u.eV, "photon_fraction": 1},)
    before = repr(manifest)
    run = arcrt.run(manifest)
    assert repr(manifest) == before
    assert run.folder == folder / "mine" and run.complete
    np.testing.assert_allclose(run.state(-1)["x_HII"], from_file.state(-1)["x_HII"], atol=1e-6)

    files = written(run)
    assert written(arcrt.run(manifest)) == files
    command = [BIN / "arc-pipeline", "run", folder / "mine/from_python/manifest.json"]
    subprocess.run(command, cwd="elsewhere", check=True)
    assert written(run) == files
    assert written(arcrt.run(manifest, restart=True)) != files


def test_a_damaged_result_is_made_again():
    Path("manifest.json").write_text(json.dumps(static(output_dir="mine")))
    steps = len(arcrt.run("manifest.json").history)
    Path("mine/rt/history.h5").write_text("damaged")
    assert len(arcrt.run("manifest.json").history) == steps


def test_hours_and_hubbles_h_stay_apart():
    manifest = cosmological(checkpoint={"every": 2 * u.h})
    manifest["grid"]["box_size"] = 12 * u.Mpc / cu.littleh
    run = arcrt.run(manifest, max_wall_time=datetime.timedelta(hours=1))
    assert run.state().box_size.value == pytest.approx(12 / COSMOLOGY["h"])


def test_a_stopped_run_loads_and_the_same_call_resumes():
    manifest = static()
    assert arcrt.status(manifest)["state"] == "not_started"
    assert arcrt.validate(manifest, ranks=2)["manifest"]["checkpoint"]["keep"] > 0
    assert list(Path().iterdir()) == []
    with pytest.raises(arcrt.Stopped, match="checkpoint at step 2") as stop:
        arcrt.run(manifest, max_steps=2, threads=1, backend="cpu")
    assert str(pickle.loads(pickle.dumps(stop.value))) == str(stop.value)
    assert arcrt.status(manifest)["stages"]["rt"]["step"] == 2

    partial = arcrt.load("run")
    assert not partial.complete and partial.history["time"].unit == u.Myr
    assert partial.history["step"][-1] == 2
    with pytest.raises(arcrt.InputError, match="no summary yet"):
        _ = partial.summary
    assert arcrt.reduce(manifest).summary["partial"]
    assert "tau_CMB" in arcrt.load("run").history.colnames
    with pytest.raises(arcrt.Stopped):
        arcrt.run(manifest, max_steps=1)
    assert arcrt.load("run").history["step"][-1] == 3
    with pytest.warns(arcrt.ArcWarning, match="older than"):
        _ = arcrt.load("run").summary

    resumed, whole = arcrt.run(manifest), arcrt.run(manifest, output_dir="whole")
    assert np.array_equal(resumed.state()["x_HII"], whole.state()["x_HII"])


def test_a_replaced_run_does_not_pass_off_the_new_results_as_its_own():
    first = arcrt.run(static())
    state = first.state()
    second = arcrt.run(static(), overrides={"sources.points[0].rate": 1e48 / u.s})
    ratio = first.history["photons_emitted"][-1] / second.history["photons_emitted"][-1]
    assert ratio == pytest.approx(5)
    for stale in (first.state, lambda: state["x_HII"], lambda: first.table("outputs")):
        with pytest.raises(arcrt.ArcError, match="another run has replaced"):
            stale()


@pytest.mark.parametrize(
    ("manifest", "options", "message"),
    [
        (static(gird={}), {}, "(?s)gird.*grid"),
        (static(gird={}), {"output_dir": "a/b"}, "(?s)gird.*grid"),
        (static(grid={"cells": 8, "box_size": 1 * u.K}), {}, "error: grid.box_size.*unit"),
        (static(density={"snapshots": "absent*"}), {}, r"no file matches .*\[1\]/absent"),
        (static(gas={"clumping": np.nan}), {}, "gas.clumping: nan"),
        (static(gas={"clumping": {1, 2}}), {}, "gas.clumping: .* set"),
        (static(), {"threads": 0}, "threads"),
        (static(), {"max_wall_time": "soon"}, "max-wall-time"),
        (static(), {"overrides": {"grid.cels": 4}}, "cels"),
        (static(), {"overrides": ["grid.cells=4"]}, "give a dict"),
        ("absent.json", {}, "absent.json: no such file"),
        ([1], {}, "a path or a dict"),
    ],
)
def test_bad_input_is_named_and_leaves_nothing(manifest, options, message):
    with pytest.raises(arcrt.InputError, match=message):
        arcrt.run(manifest, **options)
    assert list(Path().iterdir()) == []


def test_other_failures_are_no_input_errors():
    with pytest.raises(arcrt.RunError, match="no-such-launcher"):
        arcrt.run(static(), launcher="no-such-launcher")
    with pytest.raises(TypeError, match="'thread'"):
        arcrt.run(static(), thread=1)


def test_warnings_reach_the_calling_line_even_when_quiet(capfd):
    with pytest.warns(arcrt.ArcWarning, match="ionized") as caught:
        arcrt.run(cosmological(), quiet=True)
    assert {warning.filename for warning in caught} == {__file__}
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("ranks", [1, 2])
def test_piped_progress_is_plain_lines(capfd, monkeypatch, ranks):
    shown = []
    monkeypatch.setattr(PlainLines, "progress", lambda _, *event: shown.append(event))
    arcrt.run(static(), ranks=ranks, threads=1)
    log = capfd.readouterr().err
    assert f"on {ranks} x 1 ranks" in log and not set(log) & set("\r\033{")
    assert any(stage == "rt" and 0 < done <= 1 and "x_HII" in text for stage, done, text in shown)


def test_a_scan_shares_one_ingest_unless_the_key_changes_it():
    manifest = static(density=np.full((8, 8, 8), 1e-3) / u.cm**3)
    with warnings.catch_warnings():
        warnings.simplefilter("error", arcrt.ArcWarning)
        runs = arcrt.scan(manifest, "sources.points.0.rate", [1e48, 3e48] / u.s)
    assert [run.label for run in runs] == ["rate=1e+48_s_-1", "rate=3e+48_s_-1"]
    assert runs[0].epoch().path.samefile(runs[1].epoch().path)
    emitted = [run.history["photons_emitted"][-1] for run in runs]
    assert emitted[1] / emitted[0] == pytest.approx(3)

    grids = arcrt.scan(static(), "grid.cells", np.array([4, 6]), output_dir="grids")
    assert [run.epoch()["overdensity"].shape[0] for run in grids] == [4, 6]


def test_calibration_meets_its_target_and_returns_the_callers_arrays():
    halos = {"mass": [1e11, 2e11], "position": np.array([[0.2] * 3, [0.7] * 3]), "redshift": 9}
    manifest = cosmological(
        halos={"catalogs": [halos]},
        sources={"halos": {"photons_per_baryon": 200, "lifetime": "100 Myr"}},
        time={"start_redshift": 9, "outputs": [6]},
    )
    before = copy.deepcopy(manifest["sources"])
    calibrated = arcrt.calibrate(manifest, z_mid=7.5)
    assert manifest["sources"] == before and "base_dir" not in calibrated
    [given], [returned] = manifest["halos"]["catalogs"], calibrated["halos"]["catalogs"]
    assert returned["position"] is given["position"]
    assert arcrt.run(calibrated).summary["z_mid"] == pytest.approx(7.5, abs=0.02)

    Path("elsewhere").mkdir()
    Path("elsewhere/halos.csv").write_text("mass,x,y,z\n1e11,2.4,2.4,2.4\n2e11,8.4,8.4,8.4\n")
    manifest["halos"] = {"catalogs": [{"path": "halos.csv", "redshift": 9}]}
    Path("elsewhere/manifest.json").write_text(json.dumps(manifest))
    from_file = arcrt.calibrate("elsewhere/manifest.json", z_mid=7.5)
    assert from_file["sources"] == calibrated["sources"]
    assert arcrt.run(from_file).folder == Path("elsewhere/run").resolve()


def test_examples_are_valid_from_any_folder():
    assert {"reionization", "large-box", "iliev-test1"} < set(arcrt.examples())
    assert len(arcrt.validate(arcrt.example("reionization"))["inputs"]) == 16
    assert arcrt.validate(arcrt.example("resolution"))["inputs"][0].endswith("sources.csv")
    assert arcrt.status(arcrt.example("large-box"))["output_dir"] == str(Path.cwd() / "run")
    with pytest.raises(arcrt.InputError, match="large-box"):
        arcrt.example("absent")


def test_the_import_is_light_and_every_name_exists():
    code = "import arcrt, sys; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
    assert all(getattr(arcrt, name).__doc__ for name in arcrt.__all__)
    version = subprocess.check_output([BIN / "arc-rt", "--version"], text=True)
    assert version.split() == ["ARC", arcrt.__version__]


def test_states_that_are_compressed_and_lack_fields_load():
    whole = arcrt.run(static()).state()
    small = static(output={"fields": ["x_HII"], "compression": "deflate"})
    state = arcrt.run(small, output_dir="small").state()
    assert "gamma_HI" in whole and "gamma_HI" not in state
    assert np.array_equal(state.field("x_HII")[:, 2], whole["x_HII"][:, 2])
