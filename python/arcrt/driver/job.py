"""A manifest and its options, as files and a command line."""

import contextlib
import fcntl
import json
import os
import shlex
import shutil
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any, TypedDict

from ..errors import InputError, RunError
from .arrays import ArrayFiles
from .display import Display, choose_display
from .process import call
from .values import as_json

PathName = str | os.PathLike[str]
Manifest = PathName | Mapping[str, Any]

#: The folder of a run that holds a dict's manifest and arrays.
OWN_FOLDER = "from_python"


class Options(TypedDict, total=False):
    """The keywords that stand for the programs' options. `arcrt.run` describes them."""

    output_dir: PathName | None
    overrides: Mapping[str, Any] | None
    threads: int | None
    ranks: int | None
    launcher: str | Sequence[str] | None
    backend: str | None
    checkpoint_dir: PathName | None
    max_wall_time: Any
    max_steps: int | None
    restart: bool
    quiet: bool


def full_path(path: PathName) -> Path:
    return Path(os.path.expanduser(path)).absolute()


def _flags(options: Mapping[str, Any]) -> list[str]:
    flags = []
    for name, value in options.items():
        if value is None or name in ("overrides", "quiet"):
            continue
        if name == "restart":
            flags += ["--restart"] if value else []
            continue
        if name.endswith("_dir"):
            value = full_path(value)
        elif name == "max_wall_time" and isinstance(value, Real):
            value = f"{value} s"
        elif name == "launcher" and not isinstance(value, str):
            value = shlex.join(value)
        flags.append(f"--{name.replace('_', '-')}={as_json(value, name)}")
    return flags


@contextlib.contextmanager
def _held(folder: Path) -> Iterator[None]:
    """Keeps a second call from replacing the manifest between the stages of the first."""
    with open(folder / "lock", "w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(
                f"{folder.parent}: another run is using it; wait, or choose another output_dir"
            ) from None
        except OSError:
            pass  # Some cluster file systems have no locks.
        yield


class Job:
    """What one call was given. `shared` is another run's folder, whose arrays may be used."""

    def __init__(
        self, manifest: Manifest, options: Mapping[str, Any], shared: Path | None = None
    ) -> None:
        if unknown := options.keys() - Options.__annotations__.keys():
            known = ", ".join(Options.__annotations__)
            raise TypeError(f"there is no keyword {min(unknown)!r}; choose from {known}")
        if not isinstance(manifest, str | os.PathLike | Mapping):
            raise InputError(f"a manifest is a path or a dict, not a {type(manifest).__name__}")
        if not isinstance(options.get("overrides") or {}, Mapping):
            raise InputError('overrides: give a dict, as in {"grid.cells": 128}')
        self.manifest = manifest
        self.options = options
        self.overrides = dict(options.get("overrides") or {})
        self.shared = shared / OWN_FOLDER if shared else None
        self.given: Mapping[str, Any] = manifest if isinstance(manifest, Mapping) else {}
        self.file = None if isinstance(manifest, Mapping) else full_path(manifest)
        self.arrays = ArrayFiles(Path(), None, None)

    def base_dir(self) -> Path:
        """Where a dict's paths start."""
        base = self.given.get("base_dir", ".")
        if not isinstance(base, str | os.PathLike):
            raise InputError(f"base_dir: {base!r} is not a path; give a folder")
        return full_path(base)

    def output_dir(self) -> Path:
        chosen = self.options.get("output_dir")
        if chosen is not None:
            return full_path(chosen)
        named = self.overrides.get("output_dir", self.given.get("output_dir"))
        is_plain = self.file is None and "base_dir" not in self.overrides
        if is_plain and named and isinstance(named, str | os.PathLike):
            return self.base_dir() / os.path.expanduser(named)
        # Only the programs know the default, and read a file's comments.
        asking = Job(self.manifest, {"overrides": self.overrides})
        with contextlib.suppress(InputError, RunError):
            return Path(json.loads(asking.ask("status", with_arrays=False))["output_dir"])
        # The manifest is wrong, or the folder has a damaged file that a run would replace.
        asking.options = {"ranks": self.options.get("ranks")}
        return Path(json.loads(asking.ask("validate"))["output_dir"])

    def _encode(self, folder: Path) -> tuple[str | None, list[str]]:
        """The text of a dict's manifest, and the options."""
        halos = self.given.get("halos")
        units = halos.get("units") if isinstance(halos, Mapping) else None
        self.arrays = ArrayFiles(folder, self.shared, self.overrides.get("halos.units", units))
        text = None
        if self.file is None:
            document = as_json(self.given, "", self.arrays.intercept)
            text = json.dumps({**document, "base_dir": str(self.base_dir())}, indent=2) + "\n"
        settings = []
        for key, value in self.overrides.items():
            self.arrays.forget(key)
            settings.append(f"--set={key}={json.dumps(as_json(value, key, self.arrays.intercept))}")
        return text, settings + _flags(self.options)

    def _call(self, command: Sequence[str], text: str | None, display: Display) -> str:
        file = self.file or self.arrays.folder / "manifest.json"
        try:
            self.arrays.write()
            if text is not None:
                file.write_text(text, encoding="utf-8")
        except OSError as error:
            raise RunError(f"{self.arrays.folder}: cannot be written: {error}") from None
        try:
            return call(command[0], [*command[1:], str(file)], display)
        except InputError as error:
            message = str(error) if self.file else str(error).replace(f"{file}: ", "")
            for path, key in self.arrays.keys.items():
                message = message.replace(str(path), f"the array of {key}")
            raise InputError(message) from None

    def ask(self, action: str, with_arrays: bool = True) -> str:
        """The JSON of an action of arc-pipeline that leaves the run's folder as it is."""
        with tempfile.TemporaryDirectory(prefix="arcrt-") as scratch:
            text, options = self._encode(Path(scratch))
            if not with_arrays:
                self.arrays.files.clear()
            return self._call(["arc-pipeline", action, "--json", *options], text, Display())

    def perform(self, *command: str, folder: Path, keeps_arrays: bool = True) -> str:
        """The output of a command that writes in `folder`, which is `output_dir()` or within it."""
        own = folder / OWN_FOLDER
        text, options = self._encode(own)
        display = choose_display(bool(self.options.get("quiet")))
        if text is None and not self.arrays.files:
            return self._call([*command, *options], text, display)

        made = [path for path in (own, *own.parents) if not path.exists()]
        try:
            own.mkdir(parents=True, exist_ok=True)
            (own / "lock").touch()
        except OSError as error:
            raise InputError(
                f"{folder}: cannot write here: {error.strerror}; choose another output_dir"
            ) from None
        with _held(own):
            try:
                output = self._call([*command, *options], text, display)
            except InputError:
                _remove_new(own, made)
                raise
            if not keeps_arrays:
                self.arrays.remove_unused(in_use=f"{text} {options}")
        return output


def _remove_new(own: Path, made: list[Path]) -> None:
    """A refused manifest leaves no folder behind."""
    if own in made:
        shutil.rmtree(own, ignore_errors=True)
    for folder in made[1:]:
        with contextlib.suppress(OSError):
            folder.rmdir()
