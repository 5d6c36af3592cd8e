"""Arrays in a manifest, as the HDF5 files that the programs read."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from astropy.table import Table

from ..errors import InputError
from .values import split_quantity

Datasets = dict[str, tuple[np.ndarray, str]]

GRID_LIST = re.compile(r"(density|sources)\.grids")
GRID = re.compile(r"(density|sources)\.grids(\[\d+]|\.\d+)")
VELOCITY = re.compile(GRID.pattern + r"\.velocity\.[xyz]")
CATALOG = re.compile(r"halos\.catalogs(\[\d+]|\.\d+)")
FILE_NAME = re.compile(r"(grid|halos)_[0-9a-f]{16}\.h5")


def _dotted(key: str) -> str:
    return re.sub(r"\[(\d+)]", r".\1", key)


def _is_array(value: Any) -> bool:
    return hasattr(value, "__array__") and not isinstance(value, np.generic)


def _is_table(value: Any) -> bool:
    return isinstance(value, Table) or isinstance(value, np.ndarray) and bool(value.dtype.names)


def _numbers(value: Any, key: str) -> tuple[np.ndarray, str]:
    numbers, unit = split_quantity(value, key)
    if numbers.dtype.kind not in "biuf":
        raise InputError(f"{key}: it holds {numbers.dtype}; give real numbers")
    return numbers, unit


def _pieces(name: str, array: np.ndarray) -> Iterator[tuple[Any, np.ndarray]]:
    """Places and their values, in one type and order. A cube goes plane by plane."""
    dtype = "<i8" if name in ("id", "parent") and array.dtype.kind != "f" else "<f8"
    places: Any = range(len(array)) if array.ndim == 3 else [...]
    for place in places:
        yield place, np.ascontiguousarray(array[place], dtype)


class ArrayFiles:
    """Takes the arrays out of a manifest. A file is named by its contents.

    A file that the folder `shared` already has is used where it is.
    """

    def __init__(self, folder: Path, shared: Path | None, stated_units: Any) -> None:
        self.folder = folder
        self.shared = shared
        self.stated_units = stated_units if isinstance(stated_units, Mapping) else {}
        self.files: dict[Path, Datasets] = {}
        self.keys: dict[Path, str] = {}
        self.originals: dict[str, Any] = {}

    def intercept(self, value: Any, key: str) -> Any:
        """The manifest's entry for `value`, if that holds a grid or a catalog; or else `value`."""
        if key == "density" and _is_array(value):
            return {"grids": [value]}
        is_single = isinstance(value, Mapping) or _is_table(value) or getattr(value, "ndim", 0) == 3
        if is_single and (GRID_LIST.fullmatch(key) or key == "halos.catalogs"):
            return [value]
        entry = None
        if GRID.fullmatch(key) or VELOCITY.fullmatch(key):
            entry = self._grid(value, key)
        elif CATALOG.fullmatch(key):
            entry = self._catalog(value, key)
        if entry is None:
            return value
        self.originals[_dotted(key)] = value
        return entry

    def forget(self, key: str) -> None:
        """Takes note that an override changes `key`, whose arrays are then not put back."""
        changed = _dotted(key) + "."
        for place in list(self.originals):
            if changed.startswith(place + ".") or (place + ".").startswith(changed):
                del self.originals[place]

    def _grid(self, value: Any, key: str) -> dict[str, Any] | None:
        entry = dict(value) if isinstance(value, Mapping) else {"array": value}
        if _is_array(entry.get("path")) and "array" not in entry:
            entry["array"] = entry.pop("path")
        if "array" not in entry or isinstance(value, str | Path):
            return None
        if "path" in entry:
            raise InputError(f"{key}: it has both an array and a path; give one")
        cube, unit = _numbers(entry.pop("array"), key)
        if cube.ndim != 3 or len(set(cube.shape)) != 1 or cube.size == 0:
            raise InputError(f"{key}: its shape is {cube.shape}; give a cube, indexed [x, y, z]")
        if GRID.fullmatch(key):
            # The file holds the transpose, since ranks read it by planes of z.
            order = str(entry.get("axis_order", "xyz"))
            entry["axis_order"] = order[::-1] if order in ("xyz", "zyx") else order
        return {**entry, "path": self._add("grid", {"grid": (cube.T, unit)}, key)}

    def _catalog(self, value: Any, key: str) -> dict[str, Any] | None:
        entry = {"array": value} if _is_table(value) else value
        if not isinstance(entry, Mapping) or "path" in entry:
            return None
        columns = {name: item for name, item in entry.items() if name != "redshift"}
        if _is_table(columns.get("array")):
            table = columns.pop("array")
            known = {"mass", "position", "x", "y", "z", "id", "parent"}
            columns.update({name: table[name] for name in table.dtype.names if name in known})
        placed = {"position"} if "position" in columns else {"x", "y", "z"}
        if columns.keys() - {"id", "parent"} != {"mass", *placed}:
            raise InputError(
                f"{key}: it has {', '.join(map(str, columns)) or 'no halos'}; give a path, or "
                "arrays named mass and position (or x, y and z), and optionally id and parent"
            )
        datasets = {name: _numbers(item, f"{key}.{name}") for name, item in columns.items()}
        count = datasets["mass"][0].size
        datasets.setdefault("parent", (np.full(count, -1), ""))
        for name, (numbers, unit) in datasets.items():
            shape = (count, 3) if name == "position" else (count,)
            if numbers.shape != shape and numbers.size + count > 0:
                raise InputError(f"{key}.{name}: its shape is {numbers.shape}; give {shape}")
            if name == "mass" and "mass" not in self.stated_units:
                unit = unit or "Msun"
            if name in placed and "length" not in self.stated_units:
                unit = unit or "box"
            datasets[name] = numbers.reshape(shape), unit
        kept = {"redshift": entry["redshift"]} if "redshift" in entry else {}
        return {**kept, "path": self._add("halos", datasets, key)}

    def _add(self, stem: str, datasets: Datasets, key: str) -> str:
        digest = hashlib.sha256()
        for name, (array, unit) in sorted(datasets.items()):
            digest.update(repr((name, array.shape, unit)).encode())
            for _, piece in _pieces(name, array):
                if not np.isfinite(piece).all():
                    raise InputError(f"{key}: it holds a NaN or an infinity; give finite values")
                digest.update(piece.tobytes())
        file_name = f"{stem}_{digest.hexdigest()[:16]}.h5"
        if self.shared is not None and (self.shared / file_name).is_file():
            return str(self.shared / file_name)
        self.files[self.folder / file_name] = datasets
        self.keys[self.folder / file_name] = key
        return str(self.folder / file_name)

    def write(self) -> None:
        """Writes the files that are not there yet."""
        for path, datasets in self.files.items():
            if path.is_file():
                continue
            unfinished = path.with_name("unfinished")
            with h5py.File(unfinished, "w") as file:
                for name, (array, unit) in sorted(datasets.items()):
                    for place, piece in _pieces(name, array):
                        if name not in file:
                            file.create_dataset(name, array.shape, piece.dtype, track_times=False)
                        file[name][place] = piece
                    if unit:
                        file[name].attrs["units"] = unit
            unfinished.replace(path)

    def remove_unused(self, in_use: str) -> None:
        """Removes the files of earlier arrays, but for those that the text `in_use` names."""
        for path in self.folder.iterdir():
            if FILE_NAME.fullmatch(path.name) and path.name not in in_use:
                path.unlink()

    def restored(self, value: Any, key: str = "") -> Any:
        """A manifest that a program has printed, with the caller's arrays back in their places."""
        if key in self.originals:
            original = self.originals[key]
            return dict(original) if isinstance(original, Mapping) else original
        if isinstance(value, list):
            return [self.restored(item, f"{key}.{i}") for i, item in enumerate(value)]
        if isinstance(value, dict):
            return {
                name: self.restored(item, f"{key}.{name}" if key else name)
                for name, item in value.items()
            }
        return value
