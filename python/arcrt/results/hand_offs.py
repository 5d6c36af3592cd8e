"""A state in the form that other packages take."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..errors import InputError

if TYPE_CHECKING:
    from .grids import State


class Tools21cmBox(NamedTuple):
    """A state under the names of tools21cm's arguments: ``calc_dt(box.xfrac, box.dens, box.z)``."""

    xfrac: np.ndarray  #: x_HII, indexed [x, y, z]
    dens: np.ndarray  #: comoving g/cm^3
    z: float
    box_dims: float  #: comoving Mpc


def require(package: str) -> Any:
    try:
        return importlib.import_module(package)
    except ModuleNotFoundError as error:
        if error.name != package:
            raise
        raise ModuleNotFoundError(f"this needs {package}: pip install {package}") from None


def tools21cm_box(state: State) -> Tools21cmBox:
    if state.redshift is None:
        raise InputError(f"{state.path}: tools21cm needs a redshift, and a static run has none")
    constants = require("tools21cm").const
    constants.set_hubble_h(state.attributes["h"])
    constants.set_omega_matter(state.attributes["omega_m"])
    constants.set_omega_lambda(state.attributes["omega_lambda"])
    # Its mean density and its helium fraction are fixed when it is imported. With its own mass per
    # hydrogen atom, it finds the atoms that the state has.
    mass_per_atom = constants.rho_crit_0 * constants.OmegaB / constants.num_h_0
    density = state["n_H"].astype(np.float64) * (mass_per_atom / (1 + state.redshift) ** 3)
    return Tools21cmBox(state["x_HII"], density, state.redshift, float(state.box_size.value))
