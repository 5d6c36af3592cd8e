"""What the package raises and warns of."""

import inspect
import warnings


class ArcError(Exception):
    """The base of ARC's errors."""


class InputError(ArcError, ValueError):
    """A mistake in a manifest, an argument or an input file: the programs' exit status 2."""


class Stopped(ArcError):
    """The run stopped before its end, and the same call resumes it: exit status 75."""


class RunError(ArcError, RuntimeError):
    """Any other failure, such as a full disk."""


class ArcWarning(UserWarning):
    """A warning from one of the programs, or about a loaded run."""


def warn(message: str) -> None:
    """Issues an ArcWarning at the line that called the package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("arcrt."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ArcWarning, stacklevel=level)
