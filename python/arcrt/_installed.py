"""Where the programs and the data that came with this package are."""

import json
import sys
from pathlib import Path


def _package_folders() -> list[Path]:
    # After `pip install -e` there are two: the checkout's, and the one with the compiled files.
    return [Path(folder).absolute() for folder in sys.modules[__name__.split(".")[0]].__path__]


def program(name: str) -> Path:
    """The compiled program `name`, such as "arc-pipeline"."""
    for folder in _package_folders():
        if (folder / "bin" / name).is_file():
            return folder / "bin" / name
    raise FileNotFoundError(f"{name} is not in {_package_folders()[0]}/bin; install arcrt with pip")


def data_folder() -> Path:
    """PREFIX/share/arc, which holds the examples. PREFIX is the environment that has arcrt."""
    for prefix in program("arc-pipeline").parents:
        if (prefix / "share" / "arc" / "examples").is_dir():
            return prefix / "share" / "arc"
    raise FileNotFoundError(
        f"no folder above {_package_folders()[0]} holds share/arc/examples; install arcrt again"
    )


def drawing_environment() -> dict[str, str]:
    """The variable by which arc-reduce finds arcrt.drawing, for a machine without gnuplot."""
    # The path's empty entry is the working directory, whose files could hide a library.
    code = (
        "import sys; sys.path[:] = [*filter(None, sys.path), sys.argv[1]]; "
        "from arcrt.drawing import draw_job; draw_job(sys.argv[2])"
    )
    command = [sys.executable, "-c", code, str(_package_folders()[0].parent)]
    return {"ARC_DRAW_COMMAND": json.dumps(command, ensure_ascii=False)}
