"""Files of grids: states, epochs and light cones."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from astropy import units
from astropy.table import Table

from . import files, hand_offs

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Field:
    """A grid that stays on disk. ``field[:, :, 10]`` reads only that part, indexed [x, y, z]."""

    def __init__(self, path: Path, dataset: str, check: Callable[[], None] | None = None) -> None:
        self.path = path
        self._dataset = dataset
        self._check = check
        with files.opened(path) as file:
            self.shape: tuple[int, ...] = file[dataset].shape[::-1]
            self.dtype: np.dtype = file[dataset].dtype
            self.unit: units.UnitBase = files.unit_of(file[dataset])

    def __getitem__(self, index: Any) -> np.ndarray:
        parts = list(index) if isinstance(index, tuple) else [index]
        gap = next((i for i, part in enumerate(parts) if part is ...), len(parts))
        before, after = parts[:gap], parts[gap + 1 :]
        parts = before + [slice(None)] * (3 - len(before) - len(after)) + after
        if len(parts) > 3:
            raise IndexError("a field has three indices, [x, y, z]")
        stored: list[int | slice] = []
        directions = []
        for part, size in zip(parts, self.shape, strict=True):
            if isinstance(part, slice):
                cells = range(size)[part]
                rising = cells if cells.step > 0 else cells[::-1]  # HDF5 reads only forward
                stored.append(slice(rising[0], rising[-1] + 1, rising.step) if cells else slice(0))
                directions.append(slice(None, None, 1 if cells.step > 0 else -1))
            elif -size <= operator.index(part) < size:
                stored.append(int(part) % size)
            else:
                raise IndexError(f"index {part} is outside an axis of {size} cells")
        if self._check is not None:
            self._check()
        with files.opened(self.path) as file:
            return np.asarray(file[self._dataset][tuple(stored[::-1])]).T[tuple(directions)]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return np.asarray(self[...], dtype)

    def __repr__(self) -> str:
        return f"<Field {self._dataset} {self.shape} in {self.path}>"


class Grids(Mapping[str, np.ndarray]):
    """The fields of one file by name, each read when it is asked for and indexed [x, y, z].

    `attributes` has the file's own, such as the cosmology. `redshift` is None in a static run.
    """

    def __init__(self, path: Path, check: Callable[[], None] | None = None) -> None:
        self.path = path
        self._check = check
        with files.opened(path) as file:
            self.attributes = files.attributes(file)
            self._names = list(file.get("fields", ()))
        self.cells: int = self.attributes["cells"]
        self.redshift: float | None = self.attributes.get("redshift")

    @property
    def time(self) -> units.Quantity:
        """A state's time since the run's start, and an epoch's since the Big Bang."""
        return self.attributes["time_Myr"] * units.Myr

    @property
    def box_size(self) -> units.Quantity:
        """The side of the box; comoving in a cosmological run."""
        if "box_size_Mpc" in self.attributes:
            return self.attributes["box_size_Mpc"] * units.Mpc
        return (self.attributes["box_size_cm"] * units.cm).to(units.Mpc)

    def field(self, name: str) -> Field:
        """The field without its values, for its unit or to read a part of it."""
        if name not in self:
            raise KeyError(f"{self.path} has no field {name!r}; it has {', '.join(self)}")
        return Field(self.path, f"fields/{name}", self._check)

    def quantity(self, name: str) -> units.Quantity:
        """The field with its unit, in float64: float32 overflows in many conversions."""
        field = self.field(name)
        return units.Quantity(field[...], field.unit, dtype=np.float64)

    def plot(self, name: str, **style: Any) -> Axes:
        """Draws a slice of a field. `arcrt.plots.plot_slice` has the keywords."""
        from ..plots import plot_slice

        return plot_slice(self, name, **style)

    def __getitem__(self, name: str) -> np.ndarray:
        return self.field(name)[...]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Grids) and self.path == other.path

    def __repr__(self) -> str:
        when = f"t = {self.time:.4g}" if self.redshift is None else f"z = {self.redshift:.4g}"
        return f"<{type(self).__name__} at {when}, {self.cells}^3 cells: {', '.join(self)}>"


class State(Grids):
    """The gas at one output: ``state["x_HII"]`` is a numpy array, indexed [x, y, z]."""

    def to_yt(self) -> Any:
        """The state as a yt dataset, with fields such as ``("gdf", "x_HII")``."""
        return hand_offs.require("yt").load(str(self.path))

    def to_tools21cm(self) -> hand_offs.Tools21cmBox:
        """The arguments of tools21cm's functions. This sets that package's h and Omegas too."""
        return hand_offs.tools21cm_box(self)


class Epoch(Grids):
    """The density and the halos that arc-ingest made from one snapshot or grid."""

    @property
    def halos(self) -> Table:
        """The columns mass, position (n x 3, in fractions of the box) and id."""
        with files.opened(self.path) as file:
            table = Table({name: file["halos"][name][...] for name in ("mass", "position", "id")})
            table["mass"].unit = files.unit_of(file["halos/mass"])
        return table


class LightCone:
    """The 21-cm signal along the line of sight, in mK and indexed [x, y, slice].

    `field` reads parts of it. `redshift`, `frequency` and `distance` have a value for each slice.
    """

    def __init__(self, path: Path, check: Callable[[], None] | None = None) -> None:
        self.path = path
        self.field = Field(path, "brightness_temperature", check)
        with files.opened(path) as file:
            self.box_size: units.Quantity = file.attrs["box_size_Mpc"] * units.Mpc
            self.redshift: np.ndarray = file["redshift"][...]
            self.frequency: units.Quantity = file["frequency"][...] * units.MHz
            self.distance: units.Quantity = file["distance"][...] * units.Mpc

    @property
    def brightness_temperature(self) -> np.ndarray:
        """The whole cone. With `redshift`, it is a light cone as tools21cm takes one."""
        return self.field[...]

    def plot(self, **style: Any) -> Axes:
        """Draws a slice along the cone. `arcrt.plots.plot_light_cone` has the keywords."""
        from ..plots import plot_light_cone

        return plot_light_cone(self, **style)

    def __repr__(self) -> str:
        span = f"z = {self.redshift[0]:.4g} to {self.redshift[-1]:.4g}"
        return f"<LightCone {self.field.shape} from {span}>"
