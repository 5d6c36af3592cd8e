"""Density, halos and emissivity as arrays."""

import astropy.units as u
import numpy as np
import pytest
from astropy.table import Table
from small_manifests import cosmological, static

import arcrt

pytestmark = pytest.mark.filterwarnings("ignore::arcrt.ArcWarning")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def uneven(cells):
    """Whole numbers, which every type holds exactly."""
    x, y, z = np.indices((cells,) * 3)
    return 1 + x + 3 * y + 7 * z


def test_grids_keep_their_axes_and_units():
    light = np.zeros((8, 8, 8))
    light[1, 3, 6] = 1e49
    manifest = static(density=uneven(8) * 100 / u.m**3, sources={"grids": light / u.yr})
    run = arcrt.run(manifest)
    np.testing.assert_allclose(run.state()["n_H"], uneven(8) * 1e-4, rtol=1e-6)
    assert np.unravel_index(run.state()["x_HII"].argmax(), light.shape) == (1, 3, 6)
    assert run.history["photons_emitted"][-1] == pytest.approx(1e49 * 30e6, rel=1e-5)


def test_only_changed_values_are_computed_again():
    def times(grid, **entry):
        density = {"grids": [{"array": grid, **entry}], "quantity": "n_H"}
        run = arcrt.run(static(density=density), quiet=True)
        assert len(list(run.folder.glob("from_python/*.h5"))) == 1
        return run.epoch().path.stat().st_mtime_ns, run.state().path.stat().st_mtime_ns

    grid = uneven(8)
    first = times(grid)
    spaced = np.repeat(grid, 2, axis=1)[:, ::2]
    for same in (grid, np.asfortranarray(grid, "f4"), grid.astype(">u2"), spaced):
        assert times(same) == first
    grid[7, 0, 2] += 1
    assert not set(times(grid)) & set(first)
    times(grid.T, axis_order="zyx")
    np.testing.assert_allclose(arcrt.load("run").state()["n_H"], grid, rtol=1e-6)


PLACES = np.array([[0.1, 0.4, 0.9], [0.6, 0.2, 0.3]])
MASSES = np.array([2e10, 5e10])
IN_KPC = dict(zip("xyz", PLACES.T * 12e3 * u.kpc, strict=True))


@pytest.mark.parametrize(
    ("catalog", "more"),
    [
        ({"mass": MASSES.astype("f4"), "position": np.asfortranarray(PLACES)}, {}),
        ({"array": Table({"mass": (MASSES * u.Msun).to(u.kg), **IN_KPC, "spin": [0, 0]})}, {}),
        (
            {"mass": [2, 5], "position": PLACES * 6},
            {"units": {"mass": "1e10 Msun", "length": "cells"}},
        ),
    ],
)
def test_halos_and_velocities_arrive_in_their_cells(catalog, more):
    density = uneven(6) / uneven(6).mean()
    velocity = {axis: (i + 1) * uneven(6) * u.km / u.s for i, axis in enumerate("xyz")}
    none = {"mass": [], "position": [], "redshift": 9}
    manifest = cosmological(
        density={
            "grids": [{"array": density, "redshift": z, "velocity": velocity} for z in (9, 8)]
        },
        halos={"catalogs": [none, {**catalog, "redshift": 8}], **more},
        sources={"halos": {"photons_per_baryon": 20, "lifetime": "100 Myr"}},
    )
    run = arcrt.run(manifest)
    epoch = run.epoch(redshift=8)
    assert len(run.epoch(0).halos) == 0
    np.testing.assert_allclose(epoch["overdensity"], density, rtol=1e-6)
    np.testing.assert_allclose(epoch.quantity("velocity_y"), velocity["y"], rtol=1e-6)
    assert epoch["halo_mass"][0, 2, 5] == pytest.approx(2e10, rel=1e-4)
    halos = epoch.halos[np.argsort(epoch.halos["mass"])]
    np.testing.assert_allclose(halos["position"], PLACES, rtol=1e-6)
    assert np.unravel_index(run.state()["x_HII"].argmax(), density.shape) == (3, 1, 1)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"density": np.ones((8, 8, 4))}, r"density.grids\[0\]: its shape"),
        ({"density": np.ones((8, 8, 8), complex)}, "real numbers"),
        ({"density": np.full((8, 8, 8), np.inf)}, "infinity"),
        ({"density": np.ma.masked_less(uneven(8), 3)}, "masked"),
        ({"density": uneven(8) * u.K}, r"density.grids\[0\].*not that of a density"),
        ({"sources": {"grids": [-uneven(8)]}}, r"sources.grids\[0\].*negative"),
        ({"gas": {"temperature": uneven(8)}}, "gas.temperature: a grid does not go here"),
        ({"halos": {"catalogs": {"mass": MASSES}}}, "position"),
        ({"halos": {"catalogs": {"mass": MASSES, "position": PLACES.T}}}, r"give \(2, 3\)"),
    ],
)
def test_bad_arrays_are_named(changes, message):
    with pytest.raises(arcrt.InputError, match=message):
        arcrt.run(static(**changes))
