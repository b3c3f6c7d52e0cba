"""Reads one baseline, or the metadata alone, with pyuvdata, its checks off."""

import json
import sys
from pathlib import Path

import no_network  # noqa: F401
from pyuvdata import UVData
from timing import measure

source, *pair, output = sys.argv[1:]


def read_baseline():
    baseline = tuple(int(number) for number in pair)
    UVData.from_file(source, bls=[baseline], run_check=False).data_array.tofile(output)


def summarise():
    data = UVData.from_file(source, read_data=False, run_check=False)
    counts = [data.Nants_data, data.Nbls, data.Ntimes, data.Nfreqs]
    Path(output).write_text(json.dumps([int(count) for count in counts]))


if pair:
    measure(read_baseline, warm_up=read_baseline)
else:
    measure(summarise)
