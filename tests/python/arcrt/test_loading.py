"""arcrt.load, the plots and the hand-offs."""

import json
import shutil
import tracemalloc
from pathlib import Path

import astropy.units as u
import h5py
import matplotlib.pyplot as plt
import numpy as np
import pytest
from conftest import CELLS, SOURCE_CELL, overdensity

import arcrt

FIXTURES = Path(__file__).parents[2] / "system/fixtures"
plt.switch_backend("agg")


@pytest.fixture
def run(lumpy):
    yield arcrt.load(lumpy.folder / "run")
    plt.close("all")


def test_tables_have_units_and_fields_are_indexed_x_y_z(run):
    assert run.complete and run.history["gamma_HI_mean"].unit == 1 / u.s
    assert run.summary == json.loads((run.folder / "reduce/summary.json").read_text())
    assert run.table("power_spectra")["k"].unit == 1 / u.Mpc
    assert all(run.table(name).colnames for name in run.tables if "/" not in name)
    state = run.state(-1)
    assert state == run.state(redshift=7) == run.states[2] and state.redshift == pytest.approx(7)
    assert type(state["n_H"]) is np.ndarray and state.quantity("n_H").unit == u.cm**-3
    np.testing.assert_allclose(state["n_H"] / state["n_H"].mean(), overdensity(), rtol=1e-5)
    assert np.unravel_index(state["gamma_HI"].argmax(), (CELLS,) * 3) == SOURCE_CELL
    cone = run.light_cone()
    assert cone.brightness_temperature.shape == (CELLS, CELLS, len(cone.redshift))
    assert cone.frequency[0].to_value(u.MHz) == pytest.approx(1420.4 / 8, rel=1e-4)


@pytest.mark.parametrize(
    "index",
    [3, (1, 2, -3), np.s_[..., 4], np.s_[2:9:3, -1], np.s_[::-2, 1:, 5], np.s_[4:2, ..., 0]],
)
def test_a_part_of_a_field_is_what_numpy_gives(run, index):
    assert np.array_equal(run.state(0).field("n_H")[index], run.state(0)["n_H"][index])


def test_a_slice_of_a_compressed_state_does_not_read_the_cube(run, tmp_path):
    (tmp_path / "rt").mkdir()
    with h5py.File(shutil.copy(run.state(0).path, tmp_path / "rt"), "r+") as file:
        del file["fields"]
        file.attrs["cells"] = 512
        grid = file.create_dataset("fields/x_HII", (512,) * 3, "f4", compression="gzip")
        grid[7, 5, 3] = 1
    tracemalloc.start()
    state = arcrt.load(tmp_path).state()
    plane = state.field("x_HII")[:, :, 7]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert plane[3, 5] == plane.sum() == 1 and peak < 4 * plane.nbytes
    assert list(state) == ["x_HII"] and state.get("n_H") is None
    with pytest.raises(KeyError, match="it has x_HII"):
        state["n_H"]


@pytest.mark.parametrize("name", ["v1", "v1-defaults"])
def test_runs_of_the_first_release_load(name):
    old = arcrt.load(FIXTURES / name)
    assert not old.complete and old.epoch(0)["overdensity"].mean() == pytest.approx(1, rel=1e-5)
    row = np.abs(old.history["redshift"] - old.state().redshift).argmin()
    assert old.state()["x_HII"].mean() == pytest.approx(old.history["x_HII_volume"][row], rel=1e-5)
    assert old.plot_history().lines and old.plot_slice().images


def test_wrong_requests_say_what_there_is(run):
    for path, message in [
        (run.folder.parent, f"try {run.folder}"),
        (run.folder / "absent", "no such folder"),
        (run.folder.parent / "manifest.json", "is a file"),
    ]:
        with pytest.raises(arcrt.InputError, match=message):
            arcrt.load(path)
    assert arcrt.load(run.folder / "rt").folder == run.folder
    with pytest.raises(arcrt.InputError, match="9, 8, 7"):
        run.state(redshift=7.5)
    with pytest.raises(TypeError, match="redshift="):
        run.state(7.0)
    with pytest.raises(IndexError, match=r"\[0, 1, 2\]"):
        run.state(-4)
    with pytest.raises(arcrt.InputError, match="histograms"):
        run.table("histogram")


def test_the_history_is_drawn_over_the_reports_data(run):
    for column, observed in [("x_HI_volume", 0.59), ("x_HII_volume", 0.41)]:
        ax = arcrt.plot_history({"mine": run}, column)
        assert np.array_equal(ax.lines[0].get_ydata(), run.history[column])
        [mason] = [line for line in ax.lines if line.get_label() == "Mason et al. 2018"]
        assert mason.get_xydata()[0] == pytest.approx([7, observed])
    assert run.plot_history("tau_CMB", ax=ax) is ax
    ax.figure.canvas.draw()


def test_pictures_have_their_axes_the_right_way(run, sphere):
    ax = run.plot_slice("gamma_HI", axis="y", index=SOURCE_CELL[1])
    picture = ax.images[0].get_array()
    assert np.unravel_index(picture.argmax(), picture.shape) == (SOURCE_CELL[2], SOURCE_CELL[0])
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("x (cMpc)", "z (cMpc)")
    assert ax.get_xlim() == ax.get_ylim() == pytest.approx((0, 9))
    cone = run.plot_light_cone(index=2).images[0].get_array()
    assert np.array_equal(cone, run.light_cone().brightness_temperature[:, 2])
    static = arcrt.load(sphere.folder / "run")
    assert static.plot_slice().get_xlim() == pytest.approx((0, 6.6))
    assert static.plot_history().get_xlabel().startswith("Time")


def test_yt_finds_the_source_where_it_is(run):
    dataset = run.state(0).to_yt()
    _, place = dataset.find_max(("gdf", "gamma_HI"))
    assert (place / dataset.domain_width).d * CELLS == pytest.approx(np.add(SOURCE_CELL, 0.5))


def test_tools21cm_finds_the_runs_own_signal(run, monkeypatch):
    import tools21cm

    for name in ("h", "H0", "Omega0", "lam", "q0"):  # put back after the test
        monkeypatch.setattr(tools21cm.const, name, getattr(tools21cm.const, name))
    box = run.state(0).to_tools21cm()
    row = np.abs(run.history["redshift"] - box.z).argmin()
    signal = tools21cm.calc_dt(box.xfrac, box.dens, box.z)
    # Its c, T_* and line frequency have two to four digits.
    assert signal.mean() == pytest.approx(run.history["brightness_temperature"][row], rel=0.005)
    assert box.box_dims == pytest.approx(9)
