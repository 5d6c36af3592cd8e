"""Joins the history.ecsv of several runs into one table, with a column for the escape fraction."""

import argparse
from pathlib import Path


def read_table(path: Path) -> tuple[list[str], str, list[str]]:
    """Returns the header's column entries, the line of names, and the rows."""
    lines = path.read_text(encoding="utf-8").splitlines()
    columns = [line for line in lines if line.startswith("# - {")]
    names, *rows = (line for line in lines if not line.startswith("#"))
    return columns, names, rows


def gather(histories: list[Path], fractions: list[float]) -> str:
    columns, names, _ = read_table(histories[0])
    lines = ["# %ECSV 1.0", "# ---", "# datatype:"]
    lines += ["# - {name: escape_fraction, datatype: float64}", *columns]
    lines += ["# schema: astropy-2.0", f"escape_fraction {names}"]
    for path, fraction in zip(histories, fractions, strict=True):
        _, own_names, rows = read_table(path)
        if own_names != names:
            raise SystemExit(f"{path} has other columns than {histories[0]}")
        lines += [f"{fraction!r} {row}" for row in rows]
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("--histories", type=Path, nargs="+", required=True)
    parser.add_argument("--escape-fractions", type=float, nargs="+", required=True)
    options = parser.parse_args()
    options.output.write_text(gather(options.histories, options.escape_fractions), encoding="utf-8")


if __name__ == "__main__":
    main()
