"""The C++ library's solver, on numpy arrays in place."""

import contextlib
import operator
import threading
import warnings
from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from astropy import units

from . import _core
from .errors import ArcWarning, InputError, RunError

GRID_UNITS = {"n_H": "cm-3", "x_HII": "", "temperature": "K", "x_HeII": "", "x_HeIII": ""}


class Report(NamedTuple):
    """What one call of `Solver.evolve` did."""

    steps: int
    photons_emitted: float
    photons_used: float  #: ionized an atom
    photons_lost: float  #: left an open box, or travelled a whole periodic one


def _number(value: Any, unit: str, name: str) -> float:
    """A plain number is taken to be in `unit`."""
    try:
        if isinstance(value, str | units.Quantity):
            value = units.Quantity(value, dtype=float)
            if units.photon in value.unit.bases:
                value = value / units.photon
            return float(value.to_value(unit))
        return float(value)
    except (TypeError, ValueError):
        wanted = f"a number in {unit}, or a Quantity like that" if unit else "a number"
        raise InputError(f"{name} is {value!r}; give {wanted}") from None


def _in_cgs(value: Any, unit: str, name: str) -> float:
    """A length or a time. A small plain number was more likely meant in kpc or Myr."""
    number = _number(value, unit, name)
    if not isinstance(value, str | units.Quantity) and 0 < number < 1e5:
        message = f"{name} is taken as {number:g} {unit}; for another unit, give a Quantity"
        warnings.warn(message, ArcWarning, stacklevel=3)
    return number


def _source_rows(sources: Any) -> np.ndarray:
    if type(sources) is np.ndarray and sources.ndim == 2 and sources.shape[1] == 4:
        return np.ascontiguousarray(sources, np.float64)
    try:
        given = [(x, y, z, rate) for (x, y, z), rate in sources]
    except (TypeError, ValueError):
        raise InputError(
            "sources: give a list of ((x, y, z), rate), or an array with those four columns"
        ) from None
    rows = [
        [*(_number(x, "", "a source's position") for x in place), _number(rate, "1/s", "a rate")]
        for *place, rate in given
    ]
    return np.array(rows, np.float64).reshape(-1, 4)


def _checked_grid(name: str, grid: Any, cells: int) -> np.ndarray:
    """A view of the caller's memory, and never a copy."""
    if not isinstance(grid, np.ndarray) or isinstance(grid, np.ma.MaskedArray):
        raise InputError(f"{name} is a {type(grid).__name__}; give a plain numpy array")
    if grid.shape != (cells,) * 3:
        raise InputError(f"{name} has the shape {grid.shape}; give {(cells,) * 3}")
    if grid.dtype != np.float64 or not grid.flags.aligned or any(s % 8 for s in grid.strides):
        raise InputError(
            f"{name} has the dtype {grid.dtype}, and must be aligned float64; use "
            f"{name} = {name}.astype(float)"
        )
    unit = GRID_UNITS[name]
    if isinstance(grid, units.Quantity) and grid.unit != units.Unit(unit):
        raise InputError(f"{name} is in {grid.unit}; convert it to {unit or 'a plain fraction'}")
    if name != "n_H" and (0 in grid.strides or not grid.flags.writeable):
        raise InputError(f"{name} is read-only or broadcast, and is updated in place; give a copy")
    return np.asarray(grid)


@contextlib.contextmanager
def _library_errors() -> Iterator[None]:
    """Gives the library's exceptions the package's types. A signal handler's pass unchanged."""
    try:
        yield
    except (ValueError, RuntimeError) as error:
        if type(error) not in (ValueError, RuntimeError):
            raise
        kind = InputError if isinstance(error, ValueError) else RunError
        raise kind(str(error).removeprefix("arc::coupling: ")) from None


class Solver:
    """Ionizes and heats gas in arrays that you own, such as a hydrodynamics code's.

    It has no expansion and no background, and runs on OMP_NUM_THREADS threads. Plain numbers are
    in cgs, and Quantities are converted. What is not given keeps the C++ library's default.

    Parameters
    ----------
    cells, box_size
        Cells per side, and the side in proper cm.
    periodic
        Whether light that leaves the box enters it again on the other side. It does by default.
    helium_mass_fraction
        By default the gas is hydrogen alone.
    isothermal
        Keep the temperatures as they are given.
    blackbody_temperature, lines
        The spectrum of all sources: a black body in K, or a list of (energy in eV, share of the
        photons).
    """

    def __init__(
        self,
        cells: int,
        box_size: float | units.Quantity,
        *,
        periodic: bool | None = None,
        helium_mass_fraction: float | None = None,
        isothermal: bool | None = None,
        blackbody_temperature: float | units.Quantity | None = None,
        lines: Iterable[tuple[float | units.Quantity, float]] | None = None,
    ) -> None:
        settings = _core.Settings()
        try:
            settings.cells = operator.index(cells)
        except TypeError:
            raise InputError(f"cells is {cells!r}; give the whole number of cells a side") from None
        settings.box_size = _in_cgs(box_size, "cm", "box_size")
        if periodic is not None:
            settings.periodic = bool(periodic)
        if isothermal is not None:
            settings.isothermal = bool(isothermal)
        if helium_mass_fraction is not None:
            settings.helium_mass_fraction = _number(helium_mass_fraction, "", "helium's fraction")
        if blackbody_temperature is not None:
            if lines is not None:
                raise InputError("give blackbody_temperature or lines, not both")
            settings.blackbody_temperature = _number(blackbody_temperature, "K", "the temperature")
        if lines is not None:
            settings.lines = [
                _core.SpectralLine(
                    _number(energy, "eV", "an energy"), _number(share, "", "a share")
                )
                for energy, share in lines
            ]
            if not settings.lines:
                raise InputError("lines is empty; give at least one (energy, share)")
        self._settings = settings
        self._in_use = threading.Lock()
        with _library_errors():
            self._solver = _core.Solver(settings)

    def evolve(
        self,
        n_H: np.ndarray,
        x_HII: np.ndarray,
        temperature: np.ndarray,
        sources: Iterable[tuple[Any, Any]] | np.ndarray,
        duration: float | units.Quantity,
        *,
        x_HeII: np.ndarray | None = None,
        x_HeIII: np.ndarray | None = None,
    ) -> Report:
        """Evolves the gas for `duration` seconds, and updates all grids but n_H in place.

        The solver takes its own steps, at a fixed density and with fixed sources. Other Python
        threads go on meanwhile, and Ctrl-C acts after the present step. After any exception the
        grids are as they were.

        Parameters
        ----------
        n_H, x_HII, temperature, x_HeII, x_HeIII
            Cubes of float64, indexed [x, y, z], in any memory order: proper cm^-3, fractions and
            K. The last two go with helium.
        sources
            A list of ((x, y, z), rate), or an array with those four columns. Positions are
            fractions of the box, and rates are photons/s.
        """
        given = {"n_H": n_H, "x_HII": x_HII, "temperature": temperature}
        if self._settings.helium_mass_fraction > 0:
            if x_HeII is None or x_HeIII is None:
                raise InputError("this solver has helium; give x_HeII and x_HeIII too")
            given.update(x_HeII=x_HeII, x_HeIII=x_HeIII)
        elif x_HeII is not None or x_HeIII is not None:
            raise InputError("x_HeII and x_HeIII need a Solver with a helium_mass_fraction")
        grids = {name: _checked_grid(name, it, self._settings.cells) for name, it in given.items()}
        for first, second in combinations(grids, 2):
            if np.shares_memory(grids[first], grids[second]):
                raise InputError(f"{first} and {second} share memory; give each its own array")
        rows, seconds = _source_rows(sources), _in_cgs(duration, "s", "duration")
        with self._in_use, _library_errors():
            done = self._solver.evolve(
                grids["n_H"],
                grids["x_HII"],
                grids["temperature"],
                grids.get("x_HeII"),
                grids.get("x_HeIII"),
                rows,
                seconds,
            )
        return Report(done.steps, done.photons_emitted, done.photons_used, done.photons_lost)
