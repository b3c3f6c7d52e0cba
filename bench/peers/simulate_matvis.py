"""matvis on an obsparam's array and sky: simulate_matvis.py OBSPARAM single|double OUT.uvh5

Only the simulation is timed, with no reading or writing.
"""

import sys

import no_network  # noqa: F401
import numpy as np
from astropy import units
from astropy.time import Time
from matvis import simulate_vis
from pyuvsim import simsetup
from timing import measure

obsparam, precision, output = sys.argv[1:]
uv, beams, _ = simsetup.initialize_uvdata_from_params(obsparam, return_beams=True)
sky = simsetup.initialize_catalog_from_params(obsparam)
sky.at_frequencies(uv.freq_array * units.Hz)
times = Time(np.unique(uv.time_array), format="jd")
numbers = uv.telescope.antenna_numbers.tolist()


def simulate(channels=slice(None)):
    """ERFA's rotation is matvis's faster one, and half of the sources are below the horizon."""
    return simulate_vis(
        ants=dict(enumerate(uv.telescope.get_enu_antpos())),
        fluxes=sky.stokes[0].value.T[:, channels],
        ra=sky.ra.rad,
        dec=sky.dec.rad,
        freqs=uv.freq_array[channels],
        times=times,
        beams=[beams[0].beam],
        telescope_loc=uv.telescope.location,
        polarized=True,
        precision=1 if precision == "single" else 2,
        source_buffer=0.52,
        coord_method="CoordinateRotationERFA",
        coord_method_params={"update_bcrs_every": 1e9},
    )


square = measure(simulate, lambda: simulate(slice(1)))
square = square.reshape(uv.Nfreqs, uv.Ntimes, len(numbers), len(numbers), 2, 2)
first, second = ([numbers.index(number) for number in column] for column in (uv.ant_1_array, uv.ant_2_array))
matrices = square[:, np.searchsorted(times.jd, uv.time_array), first, second].swapaxes(0, 1)
uv.data_array = matrices[..., [0, 1, 0, 1], [0, 1, 1, 0]]
uv.flag_array = np.zeros(uv.data_array.shape, bool)
uv.nsample_array = np.ones(uv.data_array.shape)
uv.write_uvh5(output, clobber=True, run_check=False)
