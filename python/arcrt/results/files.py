"""The run's HDF5 and JSON files."""

import contextlib
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from astropy import units
from astropy.table import Column, Table

from ..errors import InputError

FORMAT_VERSION = 1


@contextlib.contextmanager
def opened(path: Path) -> Iterator[h5py.File]:
    """The file, for as short a time as possible: a run may be going on."""
    try:
        with h5py.File(path, "r") as file:
            if (found := file.attrs.get("format_version")) != FORMAT_VERSION:
                raise InputError(
                    f"{path}: its format_version is {found}, and this ARC reads {FORMAT_VERSION}; "
                    "use the release that wrote the file"
                )
            yield file
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error}; run ARC again to rewrite it") from None


def attributes(item: h5py.HLObject) -> dict[str, Any]:
    plain = {name: np.asarray(value).tolist() for name, value in item.attrs.items()}
    return {
        name: value.decode() if isinstance(value, bytes) else value for name, value in plain.items()
    }


def unit_of(dataset: h5py.Dataset) -> units.UnitBase:
    text = attributes(dataset).get("units", "")
    return units.Unit("" if text in ("1", "dimensionless") else text, parse_strict="silent")


def read_json(path: Path) -> dict[str, Any]:
    """Empty if there is no such file."""
    try:
        return json.loads(path.read_bytes())
    except FileNotFoundError:
        return {}
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {error}; run ARC again to rewrite it") from None


def numbered(folder: Path, stem: str) -> dict[int, Path]:
    """The files STEM_NNN.h5, in order."""
    found = (re.fullmatch(rf"{stem}_(\d+)\.h5", file.name) for file in folder.glob("*.h5"))
    return dict(sorted((int(match[1]), folder / match[0]) for match in found if match))


def stored_history(path: Path) -> Table:
    """The columns of arc-rt's history.h5."""
    table = Table()
    with opened(path) as file:
        for name, data in sorted(file["history"].items(), key=lambda it: it[1].attrs["position"]):
            about, unit = attributes(data), unit_of(data)
            table[name] = Column(
                data[...],
                dtype=np.int64 if about["is_count"] else None,
                unit=None if unit == units.one else unit,
                description=about["description"],
            )
    return table
