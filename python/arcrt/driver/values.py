"""Python's values as a manifest's JSON."""

import math
import os
from collections.abc import Callable, Mapping, Sequence
from datetime import timedelta
from typing import Any

import numpy as np
from astropy import units

from ..errors import InputError


def unit_text(unit: units.UnitBase) -> str:
    """A unit without its scale, as ARC writes it: "Mpc littleh^-1"."""
    words = []
    for base, power in zip(unit.bases, unit.powers, strict=True):
        name = "hr" if base == units.hour else base.to_string()  # ARC's h is Hubble's
        if name != "redshift":
            words.append(name if power == 1 else f"{name}^{power}")
    return " ".join(words)


def split_quantity(quantity: Any, key: str) -> tuple[Any, str]:
    """The numbers and the unit of a Quantity or a table's column. A plain array has no unit."""
    if np.ma.is_masked(quantity):
        raise InputError(f"{key}: it has masked values; fill them in or leave them out")
    unit = getattr(quantity, "unit", None)
    if unit is None:
        if hasattr(quantity, "to_astropy"):  # yt's arrays
            return split_quantity(quantity.to_astropy(), key)
        return np.asarray(quantity), ""
    if isinstance(unit, units.FunctionUnitBase):
        return split_quantity(units.Quantity(quantity, subok=True).physical, key)
    numbers = np.asarray(quantity)
    return numbers if unit.scale == 1 else numbers * np.float64(unit.scale), unit_text(unit)


def _numbers_as_json(numbers: Any, unit: str, key: str) -> Any:
    if np.ndim(numbers) > 2:
        raise InputError(
            f"{key}: a grid does not go here; give it in density.grids or sources.grids, as "
            '[{"array": grid, "redshift": 9}]'
        )
    if np.ndim(numbers) > 0:
        return [_numbers_as_json(item, unit, f"{key}[{i}]") for i, item in enumerate(numbers)]
    number = np.asarray(numbers)[()]
    if isinstance(number, np.floating):
        plain = as_json(float(str(number)), key)  # float32's 0.1 stays 0.1
    else:
        plain = as_json(number.item() if isinstance(number, np.generic) else number, key)
    return f"{plain} {unit}" if unit else plain


def as_json(value: Any, key: str, intercept: Callable[[Any, str], Any] | None = None) -> Any:
    """A copy of `value` in JSON's types. `key` is its place in the manifest.

    `intercept` may put something else in the place of any value before that is converted.
    """
    if intercept is not None:
        value = intercept(value, key)
    if isinstance(value, np.ndarray | np.generic):
        return _numbers_as_json(*split_quantity(value, key), key)
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(f"{key}: {value} is not a finite number; give one, or leave the key out")
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, timedelta):
        return f"{value.total_seconds()} s"
    if isinstance(value, units.UnitBase):
        return f"{value.scale} {unit_text(value)}"
    if isinstance(value, Mapping):
        return {
            str(name): as_json(item, f"{key}.{name}" if key else str(name), intercept)
            for name, item in value.items()
        }
    if isinstance(value, Sequence) and not isinstance(value, bytes):
        return [as_json(item, f"{key}[{i}]", intercept) for i, item in enumerate(value)]
    raise InputError(
        f"{key}: a manifest cannot hold a {type(value).__name__}; give a number, a text, a path, "
        "a Quantity, an array, a list or a dict"
    )
