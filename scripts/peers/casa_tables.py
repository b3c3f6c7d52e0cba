"""Small tables in every storage manager, written by casacore, with its reading of every cell.

    python scripts/peers/casa_tables.py [ROWS ARCHIVE]

For a larger trial, give more rows and name that archive in FRINGEWORKS_TEST_TABLES.
"""

import gzip
import io
import json
import os
import struct
import sys
import tarfile
import tempfile
from pathlib import Path

import numpy as np
from casacore import tables

FORMATS = Path(__file__).resolve().parents[2] / "main/formats"
TYPES = {
    "boolean": bool, "uchar": np.uint8, "short": np.int16, "int": np.int32, "uint": np.uint32,
    "int64": np.int64, "float": np.float32, "double": np.float64, "complex": np.complex64,
    "dcomplex": np.complex128, "string": str,
}  # fmt: skip
DIRECT = 5


def pack(folder, archive):
    """A .tar.gz of a folder's files, with no dates or owners."""
    Path(archive).parent.mkdir(parents=True, exist_ok=True)
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=tarfile.USTAR_FORMAT) as tar:
        for path in sorted(path for path in Path(folder).rglob("*") if path.is_file()):
            entry = tarfile.TarInfo(str(path.relative_to(folder)))
            entry.size = path.stat().st_size
            tar.addfile(entry, io.BytesIO(path.read_bytes()))
    Path(archive).write_bytes(gzip.compress(packed.getvalue(), mtime=0))


def value(kind, row, shape, longest=0):
    counter = row + np.arange(int(np.prod(shape))).reshape(shape)
    if kind == "string":
        words = [(f"{n}é" * (n % 5) ** 3)[: longest // 2 or None] for n in counter.ravel()]
        return {"shape": list(shape), "array": words} if shape else words[0]
    if kind == "boolean":
        counter = counter**2 % 7 < 2
    if "complex" in kind:
        counter = counter - 0.5j * row
    return np.asarray(counter).astype(TYPES[kind]) if shape else np.asarray(counter).astype(TYPES[kind]).item()


def column(name, kind, shape=(), options=0, maxlen=0):
    """`shape` is None where each row has its own."""
    if shape == ():
        return tables.makescacoldesc(name, 0, valuetype=kind, maxlen=maxlen)
    extent = {"shape": list(shape), "ndim": len(shape)} if shape else {"ndim": 2}
    return tables.makearrcoldesc(name, 0, valuetype=kind, options=options, maxlen=maxlen, **extent)


def fill(table, names, repeat=1, gaps=True):
    for name in names:
        description = table.getcoldesc(name)
        for row in range(table.nrows()):
            shape = tuple(description.get("shape", ()))
            if "ndim" in description and not shape:
                if gaps and row % 11 == 9:
                    continue
                shape = [(5, 3), (2, 2), (1, 4)][row // 4 % 3]
            cell = value(description["valueType"], row // repeat, shape, description["maxlen"])
            table.putcell(name, row, cell)


def manager(kind, name, columns, **spec):
    return {"TYPE": kind, "NAME": name, "SPEC": spec, "COLUMNS": [c["name"] for c in columns]}


def create(name, rows, groups, endian="little"):
    description = tables.maketabdesc([c for _, _, columns, _ in groups for c in columns])
    for _, group, columns, spec in groups:
        if group in ["cube", "defined"]:
            names = [c["name"] for c in reversed(columns)]
            tables.tabledefinehypercolumn(description, group, len(spec["DEFAULTTILESHAPE"]), names)
    managers = {f"*{n}": manager(*group[:3], **group[3]) for n, group in enumerate(groups, 1)}
    return tables.table(name, description, nrow=rows, dminfo=managers, endian=endian, ack=False)


def general(name, kind, rows, endian, repeat=1, **spec):
    columns = [column(kind, kind) for kind in TYPES] + [column("bounded", "string", maxlen=10)]
    for each in ["boolean", "double", "complex", "string"]:
        columns += [column(f"direct_{each}", each, (3, 3), DIRECT)]
        columns += [column(f"fixed_{each}", each, (2, 3)), column(f"free_{each}", each, None)]
    columns += [column("one_string", "string", (1,), DIRECT)]
    table = create(name, rows, [(kind, "only", columns, spec)], endian)
    fill(table, table.colnames(), repeat)
    return table


def standard(endian, rows):
    table = general(f"standard-{endian}", "StandardStMan", rows, endian, BUCKETSIZE=700)
    table.removecols(["short"])
    added = [column("frame", "int"), column("late", "dcomplex", (2,), DIRECT), column("bit", "boolean")]
    for each in added:
        table.addcols(each)
    fill(table, ["frame", "late", "bit"])
    table.removerows([5, 6, 7, 8, 13])
    table.putkeywords({
        "text": "Ångström", "nested": {"yes": True, "deeper": {"ratio": 0.25, "z": 1 - 2j}},
        "bits": np.array([True, False, True]), "words": ["one", "two"],
    })  # fmt: skip
    table.putcolkeyword("double", "MEASINFO", {"type": "epoch", "Ref": "TAI"})
    codes = {"TabRefTypes": ["ICRS", "J2000"], "TabRefCodes": np.uint32([1, 0])}
    table.putcolkeyword("float", "MEASINFO", {"VarRefCol": "frame", **codes})
    return table


def tiled(endian, rows):
    def group(kind, name, kinds, shape, tile):
        columns = [column(f"{name}_{each}", each.rstrip("2"), shape) for each in kinds]
        return (f"Tiled{kind}StMan", name, columns, {"DEFAULTTILESHAPE": np.int32(tile)})

    table = create(f"tiled-{endian}", rows, [
        group("Column", "column", ["complex"], (7, 4), [3, 2, 5]),
        group("Column", "whole", ["boolean"], (7, 3), [3, 7, 5]),
        group("Column", "deep", ["float"], (3, 4, 5), [2, 3, 2, 4]),
        group("Column", "mixed", ["boolean", "float", "complex", "int", "double", "boolean2"], (5, 2), [2, 2, 3]),
        group("Column", "defined", ["float", "int", "complex", "uint"], (3, 2), [2, 2, 3]),
        group("Shape", "shape", ["complex"], None, [2, 2, 3]),
        group("Shape", "bits", ["boolean"], None, [3, 2, 3]),
        group("Cell", "cell", ["double"], None, [2, 2]),
    ], endian)  # fmt: skip
    fill(table, [name for name in table.colnames() if name != "cell_double"])
    fill(table, ["cell_double"], gaps=False)
    return table


def aips_object(name, version, body):
    body = struct.pack(">I", len(name)) + name.encode() + struct.pack(">I", version) + body
    return struct.pack(">I", len(body) + 4) + body


def tiled_data(rows):
    """Python cannot fill a TiledDataStMan, so a TiledColumnStMan is relabelled for casacore to read."""
    spec = {"DEFAULTTILESHAPE": np.int32([2, 2, 3])}
    with create("tiled-data", rows, [("TiledColumnStMan", "cube", [column("cube", "float", (3, 4))], spec)]) as table:
        fill(table, ["cube"])
    header, description = Path("tiled-data/table.f0"), Path("tiled-data/table.dat")
    cubes = header.read_bytes()[header.read_bytes().index(b"\0\0\0\x0aTiledStMan") - 4 :]
    maps = [aips_object("Block", 1, struct.pack(">3I", 2, *pair)) for pair in [(0, 4), (0, 0), (rows - 4, 0)]]
    body = cubes + struct.pack(">2I", rows, 2) + b"".join(maps)
    header.write_bytes(b"\xbe" * 4 + aips_object("TiledDataStMan", 1, body))
    before, _, after = description.read_bytes().rpartition(b"\x10TiledColumnStMan")
    relabelled = before + b"\x0eTiledDataStMan" + after
    description.write_bytes(relabelled[:4] + struct.pack(">I", len(relabelled) - 4) + relabelled[8:])


def unreadable():
    scalars = [column(name, "int") for name in ["ANTENNA1", "ANTENNA2", "FIELD_ID", "DATA_DESC_ID"]]
    table = create("dysco", 2, [("StandardStMan", "rows", scalars + [column("TIME", "double")], {})])
    spec = {"dataBitCount": 8, "weightBitCount": 12, "distribution": "TruncatedGaussian",
            "normalization": "AF", "distributionTruncation": 2.5}  # fmt: skip
    table.addcols(column("DATA", "complex", (2, 4), DIRECT), {"TYPE": "DyscoStMan", "NAME": "d", "SPEC": spec})
    table.close()
    tables.taql("create table multifile as [storage='multifile', blocksize=4096] (a I4) limit 2").close()


def cells(table, name):
    for row in range(table.nrows()):
        if not table.iscelldefined(name, row):
            yield None
            continue
        cell = table.getcell(name, row)
        array = np.reshape(cell["array"], cell["shape"]) if isinstance(cell, dict) else np.array(cell)
        flat = array.ravel()
        if flat.dtype.kind != "U":
            flat = flat.astype(complex).view(float) if flat.dtype.kind == "c" else flat.astype(float)
        yield {"shape": array.shape[::-1], "values": flat.tolist()}


def main(rows, archive, folder):
    os.chdir(folder)
    made = [standard(endian, rows) for endian in ["little", "big"]]
    for endian in ["little", "big"]:
        made += [tiled(endian, rows)]
        made += [general(f"incremental-{endian}", "IncrementalStMan", rows, endian, 3, BUCKETSIZE=4000)]
    made += [general("aipsio", "StManAipsIO", rows, "little")]
    made[-1].addrows(3)
    fill(made[-1], made[-1].colnames())
    for table in made:
        table.flush()
    made += [made[0].query("int % 5 != 0", "reference", "int desc", "int as renamed, string, free_complex")]
    made += [tables.table(made[:2], ack=False)]
    made[-1].rename("concatenated")
    names = [Path(table.name()).name for table in made] + ["tiled-data"]
    for table in reversed(made):
        table.close()
    tiled_data(rows)
    unreadable()
    expected = {}
    for name in names:
        with tables.table(name, ack=False) as table:
            expected[name] = {each: list(cells(table, each)) for each in table.colnames()}
    Path("casacore.json").write_text(json.dumps(expected))
    pack(folder, archive)


if __name__ == "__main__":
    given = sys.argv[1:] or [20, FORMATS / "casa-table/fixtures/tables.tar.gz"]
    with tempfile.TemporaryDirectory() as scratch:
        main(int(given[0]), Path(given[1]).resolve(), scratch)
