"""arcrt.Solver."""

import _thread
import signal
import threading

import astropy.units as u
import numpy as np
import pytest

import arcrt

CELLS = 16
MYR = u.Myr.to(u.s)
SOURCE = [((3.5 / CELLS, 8.5 / CELLS, 12.5 / CELLS), 5e48)]


def solver(cells=CELLS, **settings):
    return arcrt.Solver(cells, 13.2 * u.kpc, isothermal=True, lines=[(13.6, 1)], **settings)


def gas(cells=CELLS, order="C"):
    values = {"n_H": 1e-3, "x_HII": 0.0, "temperature": 1e4}
    return {name: np.full((cells,) * 3, value, order=order) for name, value in values.items()}


def test_the_sphere_grows_as_stromgren_found():
    grids, stepper = gas(32), solver(32)
    recombination_rate = 2.59e-13 * 1e-3
    for step in range(1, 6):
        report = stepper.evolve(**grids, sources=[((0.5,) * 3, 5e48 / u.s)], duration=10 * u.Myr)
        volume = grids["x_HII"].mean() * (13.2 * u.kpc.to(u.cm)) ** 3
        growth = 1 - np.exp(-recombination_rate * step * 10 * MYR)
        exact = growth * 5e48 / (recombination_rate * 1e-3)
        assert np.cbrt(volume / exact) == pytest.approx(1, abs=0.01)
        assert report.photons_emitted == pytest.approx(5e48 * 10 * MYR, rel=1e-5)


def test_a_number_that_seems_to_lack_its_unit_is_pointed_out():
    with pytest.warns(arcrt.ArcWarning, match="box_size is taken as 13.2 cm"):
        arcrt.Solver(8, 13.2, lines=[(13.6, 1)])
    with pytest.warns(arcrt.ArcWarning, match="duration is taken as 1 s"):
        solver().evolve(**gas(), sources=SOURCE, duration=1)


def test_any_memory_order_gives_the_same_values_in_place():
    with_ghosts = np.full((CELLS + 2,) * 3, -1.0)
    inner = with_ghosts[1:-1, -2:0:-1, 1:-1]
    inner[...] = 0
    cases = [gas(), gas(order="F"), {**gas(order="F"), "x_HII": inner}]
    for grids in cases:
        grids["n_H"][4:] *= 1000  # a wall beside the source, on the side of larger x
        grids["n_H"].flags.writeable = False
        solver(periodic=False).evolve(**grids, sources=SOURCE, duration=MYR)
        assert np.array_equal(grids["x_HII"], cases[0]["x_HII"])
    assert inner[3, 8, 12] > 0.99 and inner[2, 8, 12] > 0.9 and inner[5, 8, 12] < 1e-3
    assert (with_ghosts == -1).sum() == with_ghosts.size - inner.size


def test_helium_and_heat():
    grids = {**gas(), "x_HeII": np.zeros((CELLS,) * 3), "x_HeIII": np.zeros((CELLS,) * 3)}
    grids["temperature"] = grids["temperature"] / 100 * u.K
    stepper = arcrt.Solver(CELLS, 4e22, helium_mass_fraction=0.24, lines=[(40 * u.eV, 1)])
    stepper.evolve(**grids, sources=np.array([[*SOURCE[0][0], 5e48]]), duration=MYR)
    assert grids["x_HeII"][3, 8, 12] > 0.9 and grids["x_HeIII"].max() < 1e-3
    assert grids["temperature"][3, 8, 12] > 1e4 * u.K
    with pytest.raises(arcrt.InputError, match="x_HeII"):
        stepper.evolve(**gas(), sources=[], duration=1)


def with_nan():
    grid = np.full((CELLS,) * 3, 1e4)
    grid[1, 2, 3] = np.nan
    return grid


SHARED = np.zeros((CELLS,) * 3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"x_HII": np.zeros((CELLS, CELLS))}, "x_HII has the shape"),
        ({"x_HII": SHARED.astype("f4")}, "x_HII has the dtype float32"),
        ({"x_HII": SHARED.astype(">f8")}, "dtype"),
        ({"x_HII": SHARED.tolist()}, "x_HII is a list"),
        ({"x_HII": np.broadcast_to(0.0, SHARED.shape)}, "read-only"),
        ({"x_HII": SHARED, "temperature": SHARED.T}, "share memory"),
        ({"n_H": SHARED / u.m**3}, "convert it"),
        ({"temperature": with_nan()}, "temperature.* is nan.* 1, 2, 3"),
        ({"x_HeII": SHARED}, "helium_mass_fraction"),
        ({"sources": [(0.5, 1e48)]}, "sources: give"),
        ({"sources": [((0.5, 0.5, 2), 1e48)]}, "position"),
        ({"duration": 1 * u.kpc}, "duration"),
        ({"duration": -1}, "duration"),
    ],
)
def test_bad_arguments_are_named(changes, message):
    with pytest.raises(arcrt.InputError, match=message):
        solver().evolve(**{**gas(), "sources": SOURCE, "duration": MYR, **changes})


def test_another_thread_can_run_and_interrupt():
    grids, stepper = gas(32), solver(32)
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer needs the interpreter's lock. Had the call ended first, it would have ionized gas.
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.02, _thread.interrupt_main).start()
        stepper.evolve(**grids, sources=SOURCE, duration=1e4 * MYR)
    signal.signal(signal.SIGINT, earlier)
    assert not grids["x_HII"].any()
    assert stepper.evolve(**grids, sources=SOURCE, duration=MYR).steps > 0
