"""Ctrl-C, and the death of the Python that started a run."""

import os
import pty
import select
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from small_manifests import static

import arcrt

ENDLESS = static(rt={"time_step": {"control": "fixed", "dt": "10 yr"}})
SCRIPT = """
import arcrt, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    arcrt.run({manifest}, ranks={ranks}, threads=1)
except KeyboardInterrupt:
    sys.exit(42)
"""


def processes_in(folder):
    """The names of those that work in the folder, by their ids."""
    found = {}
    for entry in Path("/proc").glob("[0-9]*"):
        try:
            if (entry / "cwd").readlink() == folder:
                found[int(entry.name)] = (entry / "comm").read_text().strip()
        except OSError:
            continue
    return found


class Session:
    """Python with a terminal for its standard error, once its run shows a progress bar."""

    def __init__(self, folder, ranks):
        self.terminal, device = pty.openpty()
        command = [sys.executable, "-c", SCRIPT.format(manifest=ENDLESS, ranks=ranks)]
        self.python = subprocess.Popen(command, cwd=folder, stderr=device, start_new_session=True)
        self.device = device

    def wait_for(self, text):
        shown = b""
        while text not in shown:
            assert select.select([self.terminal], [], [], 120)[0], shown
            shown += os.read(self.terminal, 4096)


@pytest.fixture
def start(tmp_path):
    sessions = []

    def started(ranks=1):
        sessions.append(Session(tmp_path, ranks))
        sessions[-1].wait_for(b"\r\033[Krt [....")
        return sessions[-1]

    yield started
    for process in processes_in(tmp_path):
        os.kill(process, signal.SIGKILL)
    for session in sessions:
        session.python.wait()
        os.close(session.terminal)
        os.close(session.device)


@pytest.mark.parametrize(("send", "ranks"), [(os.killpg, 1), (os.kill, 2)])
def test_an_interrupt_leaves_a_checkpoint_and_no_process(start, tmp_path, monkeypatch, send, ranks):
    session = start(ranks)
    send(session.python.pid, signal.SIGINT)
    assert session.python.wait(120) == 42
    assert processes_in(tmp_path) == {}
    monkeypatch.chdir(tmp_path)
    step = arcrt.status(ENDLESS)["stages"]["rt"]["checkpoint"]["step"]
    assert step > 0
    with pytest.raises(arcrt.Stopped, match=f"at step {step + 1},"):
        arcrt.run(ENDLESS, max_steps=1)


def test_a_second_interrupt_does_not_wait(start, tmp_path):
    session = start(ranks=2)
    with pytest.raises(arcrt.InputError, match="another run is using it"):
        arcrt.run(static(), output_dir=tmp_path / "run")
    for process, name in processes_in(tmp_path).items():
        if name == "arc-rt":
            os.kill(process, signal.SIGSTOP)  # as if its step were long
    session.python.send_signal(signal.SIGINT)
    session.wait_for(b"interrupt again")
    session.python.send_signal(signal.SIGINT)
    assert session.python.wait(120) == 42
    assert processes_in(tmp_path) == {}


def test_a_run_stops_at_a_checkpoint_when_python_is_killed(start, tmp_path):
    start().python.kill()
    give_up = time.monotonic() + 120
    while processes_in(tmp_path) and time.monotonic() < give_up:
        time.sleep(0.05)
    assert processes_in(tmp_path) == {}
    assert list((tmp_path / "run/checkpoints").glob("*.h5"))
