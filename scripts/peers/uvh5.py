"""Expected values for the HDF5 and UVH5 tests.

    python scripts/peers/uvh5.py DATA_FOLDER
"""

import sys
from pathlib import Path

import h5py
import hdf5plugin
import numpy as np
import no_network  # noqa: F401
from digest import digest_visibilities, write_fixture
from pyuvdata import UVData

FORMATS = Path(__file__).parents[2] / "main" / "formats"
SHAPE = (9, 23, 3)
FILTERS = {
    "plain": {},
    "lzf": {"compression": "lzf"},
    "gzip": {"compression": "gzip", "shuffle": True, "fletcher32": True},
    "bitshuffle": hdf5plugin.Bitshuffle(cname="none"),
    "bitshuffle-lz4": hdf5plugin.Bitshuffle(cname="lz4", nelems=16),
    "bitshuffle-zstd": hdf5plugin.Bitshuffle(cname="zstd"),
}


def write_filtered():
    """Element n is (n² mod 50 − 9) − 1000n·i, as the pairs of integers that HERA writes."""
    n = np.arange(np.prod(SHAPE)).reshape(SHAPE)
    values = np.zeros(SHAPE, dtype=[("r", "<i4"), ("i", "<i4")])
    values["r"], values["i"] = n**2 % 50 - 9, -1000 * n
    path = FORMATS / "hdf5" / "fixtures" / "filters.h5"
    path.parent.mkdir(exist_ok=True)
    with h5py.File(path, "w") as file:
        for name, options in FILTERS.items():
            file.create_dataset(name, data=values, chunks=(5, 9, 2), **options)
        file["big-endian"] = np.array([1.5, -2.25], dtype=">f4")
        file["variable-text"] = np.array(["α", "", "beta"], dtype=h5py.string_dtype())
        file["big-endian"].attrs["unit"] = "Jy"
        file.create_dataset("never-written", shape=(10**6, 10**6), dtype="f8", chunks=(10, 10))


write_filtered()
paths = sorted(Path(sys.argv[1], "uvh5").iterdir())
cases = {path.name: digest_visibilities(UVData.from_file(path, run_check=False)) for path in paths}
write_fixture(FORMATS / "uvh5" / "fixtures" / "pyuvdata.json", cases)
