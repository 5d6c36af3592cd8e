"""One of the programs as a child process."""

import contextlib
import json
import os
import selectors
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from .._installed import drawing_environment, program
from ..errors import InputError, RunError, Stopped, warn
from .display import Display

BAD_INPUT = 2
RESUME_LATER = 75

# By these a program would take itself for one rank of the MPI job that this Python is in.
RANK_MARKS = [
    "OMPI_COMM_WORLD_SIZE",
    "PMI_SIZE",
    "SLURM_STEP_NUM_TASKS",
    "PMIX_RANK",
    "PALS_RANKID",
]


class _Log:
    """Reads a program's standard error, on which each line is an event in JSON."""

    def __init__(self, stream: IO[bytes], display: Display) -> None:
        self.stream = stream
        self.display = display
        self.rest = b""
        self.gives_warnings = True
        self.errors: list[str] = []
        self.notices: list[str] = []

    def follow(self, child: subprocess.Popen[bytes]) -> None:
        with selectors.DefaultSelector() as selector:
            selector.register(self.stream, selectors.EVENT_READ)
            while True:
                # The wait is short, since an interrupt that is no signal cannot end it.
                has_ended = child.poll() is not None
                if selector.select(0 if has_ended else 0.1):
                    chunk = os.read(self.stream.fileno(), 1 << 16)
                    self.take(chunk or b"\n")
                    if not chunk:
                        break
                elif has_ended:
                    break
        child.wait()

    def take(self, chunk: bytes) -> None:
        *lines, self.rest = (self.rest + chunk).split(b"\n")
        for line in filter(bytes.strip, lines):
            self.take_line(line.decode(errors="replace"))

    def take_line(self, line: str) -> None:
        try:
            event = json.loads(line)
            kind, text = event["kind"], event["text"]
        except (ValueError, TypeError, KeyError):  # from mpirun, a library or a signal handler
            kind, text = "notice", line
        if kind == "progress":
            self.display.progress(event["stage"], event["done"], text)
        elif kind == "error":
            self.errors.append(text)
        elif kind == "warning" and self.gives_warnings:
            self.display.clear()
            warn(text)
        else:
            if kind == "notice":
                self.notices.append(text)
            self.display.line(text)


def _environment() -> dict[str, str]:
    inherited = {name: value for name, value in os.environ.items() if name not in RANK_MARKS}
    return {**drawing_environment(), **inherited, "ARC_LOG_FORMAT": "json"}


def _living_members(session: int) -> list[int]:
    members = []
    for name in filter(str.isdigit, os.listdir("/proc")):
        with contextlib.suppress(OSError, ValueError):
            status = Path("/proc", name, "stat").read_bytes()
            state, _, _, its_session = status.rpartition(b")")[2].split()[:4]
            if int(its_session) == session and state != b"Z":
                members.append(int(name))
    return members


def _end_session(child: subprocess.Popen[bytes]) -> None:
    """Kills what is left of the child's session: a launcher and its ranks have their own groups."""
    give_up = time.monotonic() + 5
    child.kill()
    while (members := _living_members(child.pid)) and time.monotonic() < give_up:
        for member in members:
            with contextlib.suppress(OSError):
                os.kill(member, signal.SIGKILL)
        time.sleep(0.01)
    child.wait()


def _follow_or_stop(child: subprocess.Popen[bytes], log: _Log) -> None:
    try:
        log.follow(child)
    except BaseException as reason:
        child.send_signal(signal.SIGUSR1)
        log.gives_warnings = False  # a filter may turn them into exceptions
        if isinstance(reason, KeyboardInterrupt):
            log.display.line("stopping at a checkpoint; interrupt again to stop at once")
        log.follow(child)
        raise
    finally:
        if child.returncode != 0:
            _end_session(child)


def _raise_failure(name: str, status: int, log: _Log) -> None:
    if status == BAD_INPUT:
        raise InputError("\n".join(log.errors or log.notices))
    if status == RESUME_LATER:
        raise Stopped("\n".join(log.notices) or f"{name} stopped; the same call resumes")
    if status < 0:
        log.errors.append(f"{name} was ended by a signal ({signal.strsignal(-status)})")
    lines = log.notices[-20:] + log.errors
    raise RunError("\n".join(lines) or f"{name} failed with exit status {status}")


def call(name: str, arguments: Sequence[str], display: Display) -> str:
    """Runs a program to its end, and returns its standard output.

    The program has a session of its own, so that a terminal's Ctrl-C reaches only Python, as a
    notebook's interrupt does. The first one asks for a checkpoint, and the second kills.
    """
    guard = [sys.executable, "-I", "-S", str(Path(__file__).with_name("guard.py"))]
    with tempfile.TemporaryFile() as output, contextlib.closing(display):
        with subprocess.Popen(
            [*guard, str(os.getpid()), str(program(name)), *arguments],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            env=_environment(),
            start_new_session=True,
        ) as child:
            assert child.stderr is not None
            log = _Log(child.stderr, display)
            _follow_or_stop(child, log)
        if child.returncode != 0:
            _raise_failure(name, child.returncode, log)
        output.seek(0)
        return output.read().decode(errors="surrogateescape")
