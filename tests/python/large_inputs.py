"""Inputs of some MB in many layouts, all of one simulation, for measuring what ranks read."""

import struct

import h5py
import numpy as np
from astropy.table import Table

BOX = 20  # Mpc/h
COSMOLOGY = {"h": 0.7, "omega_m": 0.3, "omega_b": 0.05, "omega_lambda": 0.7}
PARTICLES = 96_000
MASS = 0.3 * 27.7537 * BOX**3 / PARTICLES  # 1e10 Msun/h
HALOS = 48_000
SIDE = 64
RANDOM = np.random.default_rng(5)


def particles(count):
    return (BOX * RANDOM.random((count, 3))).astype("f4"), RANDOM.normal(0, 90, (count, 3))


def hdf5_header(file, redshift, **more):
    file.create_group("Header").attrs.update(
        Redshift=redshift,
        BoxSize=float(BOX),
        UnitLength_in_cm=3.085678e24,
        UnitMass_in_g=1.989e43,
        **more,
    )


def hdf5_snapshot(path, redshift, parts=1, **storage):
    for part in range(parts):
        with h5py.File(f"{path}.{part}.hdf5", "w") as file:
            hdf5_header(
                file,
                redshift,
                NumFilesPerSnapshot=parts,
                NumPart_ThisFile=[0, PARTICLES // parts],
                NumPart_Total=[0, PARTICLES],
                MassTable=[0, MASS],
            )
            for name, values in zip(
                ("Coordinates", "Velocities"), particles(PARTICLES // parts), strict=True
            ):
                file.create_dataset(f"PartType1/{name}", data=values, **storage)
    return f"{path}.0.hdf5"


def gadget_snapshot(path, redshift, parts=1):
    counts = np.eye(6)[1] * PARTICLES
    header = (counts // parts).astype("<u4").tobytes() + (np.eye(6)[1] * MASS).tobytes()
    header += struct.pack("<2d2i", 1 / (1 + redshift), redshift, 0, 0)
    header += counts.astype("<u4").tobytes() + struct.pack("<2i4d", 0, parts, BOX, 0.3, 0.7, 0.7)
    for part in range(parts):
        arrays = [values.astype("<f4").tobytes() for values in particles(PARTICLES // parts)]
        with open(f"{path}.{part}", "wb") as file:
            for record in (header.ljust(256, b"\0"), *arrays):
                marker = struct.pack("<i", len(record))
                file.write(marker + record + marker)
    return f"{path}.0"


def tipsy_snapshot(path, redshift):
    records = np.zeros((PARTICLES, 9), ">f4")
    records[:, 0] = 0.3 / PARTICLES
    records[:, 1:7] = RANDOM.random((PARTICLES, 6)) - 0.5
    header = struct.pack(">d6i", 1 / (1 + redshift), PARTICLES, 3, 0, PARTICLES, 0, 0)
    path.write_bytes(header + records.tobytes())
    return str(path)


def bigfile_snapshot(path, redshift):
    attributes = {
        "Time": [1 / (1 + redshift)],
        "BoxSize": [BOX],
        "UnitLength_in_cm": [3.085678e24],
        "UnitMass_in_g": [1.989e43],
        "TotNumPart": [0, PARTICLES],
        "MassTable": [0, MASS],
    }
    (path / "Header").mkdir(parents=True)
    (path / "Header" / "attr-v2").write_text(
        "".join(
            f"{name} <f8 {len(values)} {np.array(values, '<f8').tobytes().hex()}\n"
            for name, values in attributes.items()
        )
    )
    for name, values in zip(("Position", "Velocity"), particles(PARTICLES), strict=True):
        block = path / "1" / name
        block.mkdir(parents=True)
        (block / "header").write_text(
            f"DTYPE: <f8\nNMEMB: 3\nNFILE: 1\n000000: {PARTICLES} : 0 : 0\n"
        )
        values.astype("<f8").tofile(block / "000000")
    return str(path)


def halos(count):
    x, y, z = BOX * RANDOM.random((3, count))
    mass = 10 ** RANDOM.uniform(7, 9, count)
    return Table({"id": RANDOM.permutation(count), "mass": mass, "x": x, "y": y, "z": z})


def gadget_catalog(path, redshift, parts=1):
    for part in range(parts):
        rows = halos(HALOS // parts)
        with h5py.File(f"{path}.{part}.hdf5", "w") as file:
            hdf5_header(
                file, redshift, NumFiles=parts, Ngroups_ThisFile=len(rows), Ngroups_Total=HALOS
            )
            file["Group/GroupMass"] = rows["mass"] / 1e10
            file["Group/GroupPos"] = np.transpose([rows[axis] for axis in "xyz"])
    return f"{path}.0.hdf5"


def hdf5_columns(path, _redshift):
    with h5py.File(path, "w") as file:
        for name, values in halos(HALOS).items():
            file.create_dataset(name, data=values, compression="gzip")
    return str(path)


def hdf5_compound(path, _redshift):
    with h5py.File(path, "w") as file:
        file["halos"] = halos(HALOS).as_array()
    return str(path)


def fits_catalog(path, _redshift):
    halos(HALOS).write(path, format="fits")
    return str(path)


def text_catalog(path, header, separator, more=""):
    rows = (separator.join(map(str, row)) + more for row in halos(HALOS).as_array().tolist())
    path.write_text("\n".join([header, *rows]))
    return str(path)


def csv_catalog(path, _redshift):
    return text_catalog(path, "id,mass,x,y,z", ",")


def rockstar_list(path, redshift):
    header = f"#ID Mvir X Y Z Vmax Vrms DescID\n#a = {1 / (1 + redshift)}"
    return text_catalog(path, header, " ", " 50.1 48.2 -1")


def source_list(path, _redshift):
    cells = RANDOM.integers(1, 25, (HALOS, 3))
    rows = np.column_stack([cells, RANDOM.uniform(1, 9, (HALOS, 2))])
    np.savetxt(path, rows, fmt="%d %d %d %.9e %.9e", header=str(HALOS), comments="")
    return str(path)


def rockstar_binary(path, redshift):
    count = HALOS // 4
    rows = halos(count)
    records = np.zeros((count, 66), "<f4")
    records[:, [2, 3, 4, 14]] = np.transpose([rows[name] for name in ("x", "y", "z", "mass")])
    header = struct.pack("<Q16x4f24x", 0xFADEDACEC0C0D0D0, 1 / (1 + redshift), 0.3, 0.7, 0.7)
    header += struct.pack("<2q2fqi", count, 0, BOX, 1e7, 1, 1)
    path.write_bytes(header.ljust(256, b"\0") + records.tobytes())
    return str(path)


def grid(path, scale=1.0, **storage):
    """Its format goes by the ending of its name."""
    values = scale * RANDOM.uniform(0.5, 1.5, (SIDE,) * 3)
    if path.suffix == ".npy":
        np.save(path, values)
    elif path.suffix == ".raw":
        values.tofile(path)
    else:
        with h5py.File(path, "w") as file:
            file.create_dataset("values", data=values, **storage)
    return str(path)
