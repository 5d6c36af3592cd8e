from typing import Literal

import numpy as np
from numpy.typing import NDArray

version: str
planck_depth: float
planck_depth_error: float
planck_citation: str

class SpectralLine:
    def __init__(self, energy_ev: float, photon_share: float, /) -> None: ...

class Settings:
    cells: int
    box_size: float
    periodic: bool
    helium_mass_fraction: float
    isothermal: bool
    lines: list[SpectralLine]
    blackbody_temperature: float

class Report:
    steps: int
    photons_emitted: float
    photons_used: float
    photons_lost: float

class Solver:
    def __init__(self, settings: Settings, /) -> None: ...
    def evolve(
        self,
        n_H: NDArray[np.float64],
        x_HII: NDArray[np.float64],
        temperature: NDArray[np.float64],
        x_HeII: NDArray[np.float64] | None,
        x_HeIII: NDArray[np.float64] | None,
        sources: NDArray[np.float64],
        duration: float,
    ) -> Report: ...

class Observation:
    redshift: float
    value: float
    below: float
    above: float
    bound: Literal["none", "upper", "lower"]

class Survey:
    citation: str
    method: str
    points: list[Observation]

def surveys() -> dict[str, list[Survey]]: ...
