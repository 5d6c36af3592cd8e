"""ARC from Python: run a reionization simulation, and load what it made.

>>> import arcrt
>>> run = arcrt.run(arcrt.example("reionization"))
>>> run.summary["tau_CMB"], run.history, run.state(-1)["x_HII"]

`run`, `calibrate`, `scan`, `validate`, `status` and `reduce` start ARC's programs. `load` opens a
run that exists. `Solver` steps arrays of your own.
"""

import importlib
from typing import TYPE_CHECKING

from .errors import ArcError, ArcWarning, InputError, RunError, Stopped

if TYPE_CHECKING:
    from . import plots
    from .commands import calibrate, reduce, run, scan, status, validate
    from .example_manifests import example, examples
    from .plots import plot_history
    from .results.grids import Epoch, Field, LightCone, State
    from .results.run import Run, load
    from .solver import Report, Solver

    __version__: str
else:
    # Names are imported on first use, so that the shell's commands start without numpy.
    _HOMES = {
        "commands": ["calibrate", "reduce", "run", "scan", "status", "validate"],
        "example_manifests": ["example", "examples"],
        "plots": ["plot_history"],
        "results.grids": ["Epoch", "Field", "LightCone", "State"],
        "results.run": ["Run", "load"],
        "solver": ["Report", "Solver"],
    }

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return importlib.import_module("._core", __name__).version
        if name == "plots":
            return importlib.import_module(".plots", __name__)
        for module, names in _HOMES.items():
            if name in names:
                return getattr(importlib.import_module(f".{module}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, "__version__"})


__all__ = [
    "ArcError",
    "ArcWarning",
    "Epoch",
    "Field",
    "InputError",
    "LightCone",
    "Report",
    "Run",
    "RunError",
    "Solver",
    "State",
    "Stopped",
    "calibrate",
    "example",
    "examples",
    "load",
    "plot_history",
    "plots",
    "reduce",
    "run",
    "scan",
    "status",
    "validate",
]
