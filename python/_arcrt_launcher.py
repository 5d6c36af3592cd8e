"""The commands that pip puts on PATH. Each becomes the compiled program of the same name."""

import os
import signal
import sys
from typing import NoReturn

from arcrt._installed import drawing_environment


def _become(name: str) -> NoReturn:
    program = os.path.join(os.path.dirname(__file__), "arcrt", "bin", name)
    # Python ignores these two signals, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    try:
        os.execve(program, [name, *sys.argv[1:]], {**drawing_environment(), **os.environ})
    except OSError as error:
        sys.exit(f"{name}: error: cannot start {program}: {error.strerror}; install arcrt again")


def ingest() -> NoReturn:
    _become("arc-ingest")


def rt() -> NoReturn:
    _become("arc-rt")


def reduce() -> NoReturn:
    _become("arc-reduce")


def pipeline() -> NoReturn:
    _become("arc-pipeline")
