"""firstcal, logcal and omnical on a file, by hera_cal, with a process for each polarization.

The peak memory is that of the first process alone.
"""

import multiprocessing
import sys

import no_network  # noqa: F401
from hera_cal import io, redcal
from timing import measure

source, output = sys.argv[1:]


def solve(polarization):
    file = io.HERAData(source)
    data, _, _ = file.read(polarizations=[polarization])
    groups = redcal.get_reds(file.data_antpos, pols=[polarization])
    metadata, solution = redcal.redundantly_calibrate(data, groups)
    return solution.gains, metadata["chisq_per_ant"]


def work():
    file = io.HERAData(source)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        others = pool.map_async(solve, file.pols[1:])
        solutions = [solve(file.pols[0]), *others.get()]
    calibration = file.init_HERACal()
    for gains, quality in solutions:
        calibration.update(gains=gains, quals=quality, flags={feed: gain == 0 for feed, gain in gains.items()})
    calibration.write_calfits(output, clobber=True)


measure(work)
