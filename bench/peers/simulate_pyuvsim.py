"""pyuvsim on one rank, from its files to a file: simulate_pyuvsim.py OBSPARAM OUT.uvh5"""

import os
import sys

import no_network  # noqa: F401
from astropy.time import Time
from pyuvsim import mpi, uvsim
from timing import measure

obsparam, output = map(os.path.abspath, sys.argv[1:])
os.chdir(os.path.dirname(output))  # pyuvsim makes the folder that the obsparam names.


def warm_up():
    """Starts MPI and reads the Earth's orientation."""
    mpi.start_mpi()
    Time(2460000.0, format="jd").sidereal_time("apparent", 0)


def simulate():
    uvsim.run_uvsim(obsparam, return_uv=True, quiet=True).write_uvh5(output, clobber=True, fix_autos=True)


measure(simulate, warm_up)
