"""Manifests that run in a fraction of a second."""

import copy

BARE = {"products": {"report": False, "figures": False}}
COSMOLOGY = {"h": 0.678, "omega_m": 0.308, "omega_b": 0.048, "omega_lambda": 0.692}


def static(**changes):
    manifest = {
        "grid": {"cells": 8, "box_size": "6.6 kpc", "boundary": "open"},
        "density": {"uniform": "1e-3 cm^-3"},
        "gas": {"helium_mass_fraction": 0, "temperature": "1e4 K", "isothermal": True},
        "sources": {
            "spectrum": {"lines": [{"energy": "13.6 eV", "photon_fraction": 1}]},
            "points": [{"position": [0, 0, 0], "rate": "5e48 /s"}],
        },
        "time": {"outputs": ["10 Myr", "30 Myr"]},
        "reduce": BARE,
    }
    return copy.deepcopy({**manifest, **changes})


def cosmological(**changes):
    slow = ["forest", "damping_wings", "mean_free_path", "bubbles", "ksz"]
    manifest = {
        "cosmology": COSMOLOGY,
        "grid": {"cells": 6, "box_size": "12 cMpc"},
        "density": {"uniform": "cosmic_mean"},
        "gas": {"helium_mass_fraction": 0},
        "time": {"start_redshift": 9, "outputs": [8]},
        "reduce": {"products": {**BARE["products"], **dict.fromkeys(slow, False)}},
    }
    return copy.deepcopy({**manifest, **changes})
