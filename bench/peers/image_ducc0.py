"""ducc0's w-gridder on a file of Stokes I: image_ducc0.py IN.uvh5 SIZE CELL_ARCSEC ACCURACY OUT.bin

Only the gridding is timed, with the visibilities already in memory.
"""

import os
import sys

import h5py
import numpy as np
from ducc0 import wgridder
from timing import measure

path, size, cell, accuracy, output = sys.argv[1:]
with h5py.File(path) as file:
    uvw = file["Header/uvw_array"][:]
    frequencies = file["Header/freq_array"][:].ravel()
    visibilities = file["Data/visdata"][:, :, 0]
radians = np.radians(float(cell) / 3600)


def grid():
    """Its exponent is +2πi (ux + vy − w (n − 1)), so x is a column and −v makes y a row."""
    return wgridder.vis2dirty(
        uvw=uvw,
        freq=frequencies,
        vis=visibilities,
        npix_x=int(size),
        npix_y=int(size),
        pixsize_x=radians,
        pixsize_y=radians,
        epsilon=float(accuracy),
        do_wgridding=True,
        flip_v=True,
        divide_by_n=False,
        nthreads=os.cpu_count(),
    )


(measure(grid).T.astype(float) / visibilities.size).tofile(output)
