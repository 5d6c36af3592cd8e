"""The observables of small runs whose states are replaced by fields with known answers."""

import json
import shutil

import h5py
import numpy as np
import pytest
import tools21cm
from astropy import constants, units
from astropy.cosmology import FlatLambdaCDM
from astropy.table import Table
from conftest import Run, lumpy_manifest
from scipy.ndimage import gaussian_filter

PLANCK = FlatLambdaCDM(H0=67.66, Om0=0.3111, Ob0=0.049)
HYDROGEN = 1.9134363e-7  # comoving, 1/cm^3
MPC = units.Mpc.to("cm")
THOMSON = constants.sigma_T.cgs.value
LIGHT = constants.c.to_value("km/s")


class Box(Run):
    """A run with no light, in uniform gas that is at rest."""

    def __init__(self, folder, outputs, cells=8, side=100, **more):
        self.shape, self.redshifts = (cells,) * 3, outputs
        cosmology = {"h": 0.6766, "omega_m": 0.3111, "omega_b": 0.049, "sigma_8": 0.8102}
        manifest = {
            "cosmology": cosmology,
            "grid": {"cells": cells, "box_size": f"{side} cMpc"},
            "density": {"uniform": "cosmic_mean"},
            "time": {"start_redshift": outputs[0] + 0.05, "outputs": outputs},
            "reduce": {"products": {"report": False, "figures": False, "bubbles": False}},
        }
        super().__init__(folder, {**manifest, **more})
        self.call("arc-ingest")
        self.call("arc-rt", "--threads=1")

    def set_gas(self, ionized, overdensity=1, velocity=None):
        """Fields are indexed [z, y, x]."""
        for output, redshift in enumerate(self.redshifts):
            with h5py.File(self.rt / f"state_{output:03}.h5", "r+") as state:
                fields = state["fields"]
                fields["n_H"][...] = HYDROGEN * (1 + redshift) ** 3 * overdensity
                fields["x_HII"][...], fields["x_HI"][...] = ionized, 1 - ionized
                fields["x_HeII"][...] = fields["x_HeIII"][...] = 0
        with h5py.File(self.folder / "run/ingest/epoch_000.h5", "r+") as epoch:
            for axis, values in zip("xyz", velocity or [], strict=False):
                epoch[f"fields/velocity_{axis}"] = np.broadcast_to(values, self.shape).astype("f4")

    def reduce_with(self, *settings, status=0):
        options = [f"--set={setting}" for setting in settings]
        return self.call("arc-reduce", "--threads=1", *options, status=status)

    def table(self, name):
        return Table.read(self.reduce / f"{name}.ecsv")

    def summary(self):
        return json.loads((self.reduce / "summary.json").read_text())


def smooth_noise(seed, cells, width):
    noise = np.random.default_rng(seed).normal(size=(cells,) * 3)
    field = gaussian_filter(noise, width, mode="wrap")
    return (field - field.mean()) / field.std()


def test_uniform_gas_has_the_gunn_peterson_depth_and_its_own_path(tmp_path):
    box = Box(tmp_path, [7, 6], rt={"mean_free_path": "10 pMpc"})
    box.set_gas(0)
    box.reduce_with("reduce.forest.rescale=0.2")
    np.testing.assert_allclose(box.table("outputs")["tau_eff"], [474578, 388025], rtol=1e-4)

    box.set_gas(1 - 1e-4)
    box.reduce_with("reduce.forest.rescale=0.2")
    outputs = box.table("outputs")
    np.testing.assert_allclose(outputs["tau_eff"], [9.49156, 7.7605], rtol=1e-4)
    expansion = np.array([8, 7])
    proper = 1 / (6.35e-18 * 1e-4 * HYDROGEN * expansion**3 * MPC + 1 / 10)
    np.testing.assert_allclose(outputs["mean_free_path_proper"], proper, rtol=1e-3)
    np.testing.assert_allclose(outputs["mean_free_path"], proper * expansion, rtol=1e-3)

    spectra = box.table("spectra/forest_001")
    np.testing.assert_allclose(spectra["flux"], np.exp(-7.7605), rtol=1e-3)
    assert spectra["wavelength"].quantity.mean().to_value("nm") == pytest.approx(851, abs=0.1)
    assert spectra["velocity"].unit == units.km / units.s


def test_the_path_meets_the_absorbers_of_each_cell(tmp_path):
    box = Box(tmp_path, [7])
    box.set_gas(1)
    with h5py.File(box.rt / "state_000.h5", "r+") as state:
        state["fields/absorber_opacity"] = np.full(box.shape, 1 / (3 * MPC), "f4")
    box.reduce_with()
    assert box.table("outputs")["mean_free_path"][0] == pytest.approx(24, rel=1e-5)


def test_the_rescaling_can_be_matched_to_an_observed_depth(tmp_path):
    box = Box(tmp_path, [6, 5.5])
    box.set_gas(1 - 1e-4, np.exp(smooth_noise(1, 8, 1)))
    match = 'reduce.forest.match={"redshift": 5.5, "tau_eff": 2.8}'
    assert "no prediction" in box.reduce_with(match)
    assert box.table("outputs")["tau_eff"][1] == pytest.approx(2.8, rel=1e-5)
    box.reduce_with(f"reduce.forest.rescale={box.summary()['forest_rescale']}")
    assert box.table("outputs")["tau_eff"][1] == pytest.approx(2.8, rel=1e-5)
    assert "keep one" in box.reduce_with(match, "reduce.forest.rescale=2", status=2)
    assert "nearest output is at z = 5.5" in box.reduce_with(match.replace("5.5", "5"))


@pytest.mark.parametrize(("side", "count"), [(150, 384), (25, 64)])
def test_segments_are_cut_from_long_lines_and_joined_from_short_ones(side, count, tmp_path):
    box = Box(tmp_path, [5.5], side=side)
    box.set_gas(1 - 1e-5, np.exp(smooth_noise(1, 8, 1)))
    assert ("shorter than a segment" in box.reduce_with()) == (side < 73.9)
    segments = box.table("forest_segments")
    assert len(segments) == count and segments["cumulative"][-1] == 1
    assert np.all(np.diff(segments["tau_eff"]) >= 0) and segments["tau_eff"].std() > 0.05
    mean = box.table("outputs")["mean_transmission"][0]
    assert np.exp(-segments["tau_eff"]).mean() == pytest.approx(mean, rel=0.01)


def test_the_wing_in_front_of_a_halo_is_that_of_the_gas_beyond_its_bubble(tmp_path):
    (tmp_path / "h.txt").write_text("id x y z mass\n4 900 1 1 1e9\n9 600 310 520 1e11\n")
    halos = {"catalogs": [{"path": "h.txt", "redshift": 7.05}]}
    box = Box(tmp_path, [7], cells=10, side=1000, halos=halos)
    ionized = np.zeros(box.shape)
    ionized[5, 3, 5:] = 1
    box.set_gas(ionized, velocity=[70, 0, 0])
    box.reduce_with("reduce.damping_wings.heaviest=1")
    wing = box.table("damping_wings")
    assert set(wing["halo"]) == {"9"}
    cell = 100 * PLANCK.H(7).value / 8
    near, far = wing["velocity"] + cell, wing["velocity"] + 3 * cell
    expected = 474578 * 2.02e-8 * LIGHT / np.pi * (1 / near - 1 / far)
    np.testing.assert_allclose(wing["tau"], expected, rtol=1e-3)
    assert "the halo 5 " in box.reduce_with("reduce.damping_wings.halos=[4, 5]")
    assert set(box.table("damping_wings")["halo"]) == {"4"}


def test_the_global_signal_has_its_reference_trough_and_needs_no_new_run(tmp_path):
    sources = {"galaxies": {"escape_fraction": 1e-9}}
    box = Box(tmp_path, [12, 11, 10, 9, 8, 7], cells=2, sources=sources)
    assert "No X-rays" in box.reduce_with()
    assert box.table("history")["global_signal"][-1] < -100

    written = (box.rt / "stage.json").read_text()
    box.call("arc-pipeline", "run", "--set=sources.x_rays={}")
    assert (box.rt / "stage.json").read_text() == written
    # From an independent calculation of the same equations.
    redshift, kinetic, electrons, spin, signal = np.transpose(
        [
            [20, 9.22591, 0.000189041, 56.2443, -0.688847],
            [15, 5.52482, 0.000188063, 25.1417, -25.0557],
            [12, 5.40211, 0.000239138, 8.94055, -91.0836],
            [11, 7.51832, 0.000317809, 9.62505, -70.8081],
            [10, 13.731, 0.000499821, 14.9748, -28.3184],
            [9, 30.7847, 0.00091119, 30.4666, 2.83845],
            [7, 202.3, 0.0038159, 167.93, 20.8739],
        ]
    )

    def found(table, column):
        return np.interp(redshift, table["redshift"][::-1], table[column][::-1])

    whole, history = box.table("global_signal"), box.table("history")
    np.testing.assert_allclose(found(whole, "kinetic_temperature"), kinetic, rtol=0.03)
    np.testing.assert_allclose(found(whole, "x_e"), electrons, rtol=0.03)
    np.testing.assert_allclose(found(whole, "spin_temperature"), spin, rtol=0.03)
    np.testing.assert_allclose(found(whole, "global_signal"), signal, atol=1)
    np.testing.assert_allclose(found(history, "global_signal")[2:], signal[2:], atol=1)
    factor = 1 - 2.7255 * (1 + history["redshift"]) / history["spin_temperature"]
    np.testing.assert_allclose(history["global_signal"], history["brightness_temperature"] * factor)

    with h5py.File(box.reduce / "light_cone_observed.h5") as cone:
        means = cone["brightness_temperature"][:].mean(axis=(1, 2))
        redshift = cone["redshift"][:]
    np.testing.assert_allclose(means, found(whole, "global_signal"), atol=0.1)


def test_redshift_space_agrees_with_tools21cm(tmp_path):
    cells, side = 32, 64
    box = Box(tmp_path, [8.1, 8], cells=cells, side=side)
    velocity = 120 * smooth_noise(3, cells, 3)
    ionized = np.clip(0.3 + 0.3 * smooth_noise(1, cells, 2), 0, 1)
    overdensity = np.exp(0.3 * smooth_noise(2, cells, 2))
    box.set_gas(ionized, overdensity, [0, 0, velocity])
    box.reduce_with("reduce.products.signal_boxes=true")
    with h5py.File(box.reduce / "boxes/signal_001.h5") as file:
        own = file["brightness_temperature"][:]

    tools21cm.set_verbose(False)
    tools21cm.set_hubble_h(0.6766)
    tools21cm.set_omega_matter(0.3111)
    tools21cm.set_omega_lambda(0.6889)
    real = 25.5576 * (1 - ionized) * overdensity / overdensity.mean()
    # It does not interpolate across the box's faces, so it is given three boxes in a row.
    signal, speeds = (np.tile(field, (3, 1, 1)) for field in (real, velocity))
    theirs = tools21cm.get_distorted_dt(signal, speeds[None], 8, num_particles=100, boxsize=side)
    theirs = theirs[cells : 2 * cells]
    assert (own - theirs).std() < 0.05 * (theirs - real).std()

    rows = box.table("power_spectra")
    rows = rows[(rows["output"] == 1) & (rows["k"] < 0.6)]
    edges = np.unique([*rows["k_low"], *rows["k_high"]])
    power, _, modes = tools21cm.power_spectrum_1d(
        theirs, kbins=edges, box_dims=float(side), return_n_modes=True
    )
    np.testing.assert_allclose(rows["P_21cm_observed"], power[modes > 0], rtol=0.01)
    with h5py.File(box.reduce / "light_cone_observed.h5") as cone:
        np.testing.assert_allclose(cone["brightness_temperature"][0], own[0], atol=1e-4)


def test_linear_theory_stands_in_and_raises_the_power_as_kaiser_says(tmp_path):
    box = Box(tmp_path, [8], cells=32)
    # Waves of equal power in all directions.
    modes = np.fft.fftn(smooth_noise(1, 32, 0))
    noise = np.fft.ifftn(modes / (np.abs(modes) + 1e-6)).real
    box.set_gas(0, 1 + 1e-3 * noise / noise.std())
    assert "by linear theory" in box.reduce_with("reduce.power_spectra.k_edges=[0.07, 0.15]")
    [row] = box.table("power_spectra")
    assert row["P_21cm_observed"] / row["P_21cm"] == pytest.approx(1.87, rel=0.02)


def test_a_receding_slab_cools_the_cmb(tmp_path):
    box = Box(tmp_path, [7.1, 7])
    box.set_gas(1, velocity=[10, 20, 300])
    box.reduce_with()
    thickness = np.diff(PLANCK.comoving_distance([7, 7.1]).to_value("cm"))[0]
    depth = THOMSON * HYDROGEN * 8.05**2 * thickness
    in_front = box.table("history")["tau_CMB"][-1]
    with h5py.File(box.reduce / "ksz_map.h5") as file:
        per_thousandth = file["temperature"][:] * np.exp(in_front) * 0.001 / depth
    np.testing.assert_allclose(per_thousandth, -2.7274, rtol=1e-3)


def test_the_ksz_power_is_limbers(tmp_path):
    cells, side = 24, 100
    box = Box(tmp_path, [9, 7], cells=cells, side=side)
    box.set_gas(1, 1 + 1e-3 * smooth_noise(1, cells, 1))
    box.reduce_with()
    assert box.summary()["ksz_D3000_box"] < 1e-9  # linear flows have no curl

    # Single cells hold all the electrons, so their power is the same at every wave number.
    ionized = np.zeros(box.shape)
    ionized[3, 20, 9] = 1
    box.set_gas(ionized, velocity=[200, -200, 200])
    box.reduce_with()
    z = np.linspace(7, 9, 400)
    r = PLANCK.comoving_distance(z).to_value("cm")
    history = box.table("history")
    depth = np.interp(z, history["redshift"][::-1], history["tau_CMB"][::-1])
    weight = (2.7255e6 * THOMSON * HYDROGEN * (1 + z) ** 2 * np.exp(-depth) / LIGHT / r) ** 2
    weight *= (side * MPC) ** 3 / cells**6
    power = box.table("ksz_power")
    within = np.trapezoid(weight * 200**2, r)
    factor = power["ell"] * (power["ell"] + 1) / (2 * np.pi)
    np.testing.assert_allclose(power["D_ell_box"], factor * within, rtol=1e-3)
    # Waves longer than 100 Mpc displace matter by 11.898 Mpc rms today; D is 1.2723 / (1 + z).
    speed = 11.898 * 1.2723 * PLANCK.H(z).value / (1 + z) ** 2
    beyond = np.trapezoid(weight * speed**2 / 3, r)
    np.testing.assert_allclose(power["D_ell"] - power["D_ell_box"], factor * beyond, rtol=0.01)


def test_the_ingest_is_found_or_its_absence_is_noted(tmp_path):
    box = Box(tmp_path, [8.1, 8])
    box.set_gas(0.5, velocity=[1, 2, 3])
    assert "linear theory" not in box.reduce_with()
    shutil.move(tmp_path / "run/ingest", tmp_path / "elsewhere")
    assert "give --ingest-dir" in box.reduce_with()
    assert "linear theory" not in box.call("arc-reduce", "--ingest-dir", tmp_path / "elsewhere")
    box.call("arc-ingest", "--set=grid.cells=4")
    assert "give --ingest-dir" in box.reduce_with()
    wrong = tmp_path / "run/ingest"
    assert "not the complete ingest" in box.call("arc-reduce", "--ingest-dir", wrong, status=2)


def test_what_is_skipped_says_what_to_set(tmp_path):
    box = Box(tmp_path, [8])
    box.reduce_with()
    skipped = " ".join(note for note in box.summary()["notes"] if note.startswith("Skipped"))
    for key in ("sources.galaxies", "time.outputs", "halos.catalogs"):
        assert skipped.count(key) == 1


def test_a_finished_run_with_x_rays_is_up_to_date(tmp_path):
    manifest = lumpy_manifest(tmp_path, "4e50 /s")
    manifest["sources"]["x_rays"] = {}
    manifest["reduce"] = {"products": {"report": False, "figures": False}}
    run = Run(tmp_path, manifest)
    run.call("arc-pipeline", "run")
    assert run.call("arc-pipeline", "run").count("up to date") == 3
    changed = run.call("arc-pipeline", "run", "--set", "sources.x_rays.spectral_index=2")
    assert "rt: up to date" in changed
    assert "reduce: out of date" in changed
