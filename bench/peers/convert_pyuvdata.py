"""Converts between UVH5 and UVFITS with pyuvdata, its checks off, and syncs the output as we do."""

import os
import sys

import no_network  # noqa: F401
from pyuvdata import UVData
from timing import measure

source, output = sys.argv[1:]


def convert():
    data = UVData.from_file(source, run_check=False)
    if output.endswith(".uvfits"):
        data.write_uvfits(output, run_check=False)
    else:
        data.write_uvh5(output, run_check=False, clobber=True)
    with open(output, "rb+") as file:
        os.fsync(file.fileno())


measure(convert)
