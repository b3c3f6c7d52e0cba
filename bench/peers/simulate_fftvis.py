"""fftvis on an obsparam's array and sky: simulate_fftvis.py OBSPARAM TOLERANCE OUT.uvh5

Only the simulation is timed, with no reading or writing.
"""

import sys
from pathlib import Path

import no_network  # noqa: F401
import numpy as np
from astropy.time import Time
from fftvis import simulate_vis
from pyuvsim import simsetup
from timing import measure

obsparam, tolerance, output = sys.argv[1:]
folder = Path(obsparam).parent
uv, beams, _ = simsetup.initialize_uvdata_from_params(obsparam, return_beams=True)
ra, dec, flux, reference, index = np.loadtxt(folder / "catalogue.txt", skiprows=1, usecols=range(1, 6)).T
fluxes = flux[:, None] * (uv.freq_array / reference[:, None]) ** index[:, None]
# The layout's own numbers keep a level array exactly level, which fftvis tests for.
layout = np.loadtxt(folder / "layout.csv", skiprows=1, usecols=(1, 3, 4, 5))
times = Time(np.unique(uv.time_array), format="jd")
pairs = list(zip(uv.ant_1_array[: uv.Nbls].tolist(), uv.ant_2_array[: uv.Nbls].tolist()))


def simulate(baselines=pairs):
    """The lower upsampling is the faster, and half of the sources are below the horizon."""
    return simulate_vis(
        ants={int(number): np.array(position) for number, *position in layout},
        fluxes=fluxes,
        ra=np.radians(ra),
        dec=np.radians(dec),
        freqs=uv.freq_array,
        times=times,
        beam=beams[0].beam,
        telescope_loc=uv.telescope.location,
        baselines=baselines,
        polarized=True,
        precision=1,
        eps=float(tolerance),
        upsample_factor=1.25,
        source_buffer=0.52,
        coord_method_params={"update_bcrs_every": 1e9},
    )


matrices = measure(simulate, lambda: simulate(pairs[:2]))
rows = matrices.transpose(1, 4, 0, 2, 3).reshape(uv.Nblts, uv.Nfreqs, 2, 2)
uv.data_array = rows[..., [0, 1, 0, 1], [0, 1, 1, 0]]
uv.flag_array = np.zeros(uv.data_array.shape, bool)
uv.nsample_array = np.ones(uv.data_array.shape)
uv.write_uvh5(output, clobber=True, run_check=False)
