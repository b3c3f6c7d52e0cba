"""What pyuvdata's operations make of real files, for main/science/visibilities/peer.test.ts.

Usage: python scripts/peers/operations.py DATA_FOLDER
"""

import sys
import warnings
from pathlib import Path

import numpy as np
import no_network  # noqa: F401
from digest import digest_visibilities, write_fixture
from pyuvdata import UVData

warnings.simplefilter("ignore")
data = Path(sys.argv[1])
FILES = {
    "hera": "uvh5/zen.2458098.45361.HH_downselected.uvh5",
    "heraFull": "uvh5/zen.2458432.34569.uvh5",
    "bda": "uvh5/simulated_bda_file.uvh5",
    "mwa": "uvfits/1133866760.uvfits",
    "vlba": "uvfits/mojave.uvfits",
    "redundant": "uvfits/fewant_randsrc_airybeam_Nsrc100_10MHz.uvfits",
    "night": "hera-nights/zen.2458043.40141.xx.HH.XRAA.uvh5",
}
files = {name: UVData.from_file(data / path) for name, path in FILES.items()}
cases = {}


def case(name, file, *steps):
    """Each step is a method's name and its keywords."""
    uv = files[file].copy()
    for method, keywords in steps:
        getattr(uv, method)(**keywords)
    cases[name] = digest_visibilities(uv)


def phase(name, file="mwa", **keywords):
    case(name, file, ("phase", {"cat_name": "target", "lon": 0.7, "lat": -0.5} | keywords))


def joined(name, paths):
    first, *others = (UVData.from_file(path) for path in paths)
    cases[name] = digest_visibilities(sum(others, first))


joined("join times", sorted(data.glob("hera-nights/zen.2458043.*"), reverse=True))
joined("join bands", sorted(data.glob("uvh5/ata.*"), reverse=True))

hera = files["hera"]
times, lsts = np.unique(hera.time_array), np.unique(hera.lst_array)
case("select antennas", "hera", ("select", {"antenna_nums": [0, 11, 12], "freq_chans": range(10, 20), "polarizations": ["nn"]}))
case("select names", "hera", ("select", {"antenna_names": ["HH1", "HH13"], "times": times[:5]}))
case("select baselines", "heraFull", ("select", {"bls": [(1, 0, "xy"), (0, 12, "xx")]}))
case("select LSTs", "hera", ("select", {"lst_range": [lsts[7] - 1e-6, lsts[2] + 1e-6]}))
for text in ["auto", "cross,-1", "(0,1)_(12,26),-1_26", "0x_1,12x_12y", "-0_1"]:
    case(f"select {text}", "heraFull", ("select", {"ant_str": text}))

phase("phase icrs")
phase("phase from uvw", use_ant_pos=False)
phase("phase fk5", phase_frame="fk5", epoch=2010.0)
phase("phase fk4", phase_frame="fk4", epoch=1950.0)
phase("phase a moving star", pm_ra=3000.0, pm_dec=-2000.0, dist=2.0, vrad=30.0)
phase("phase a drift scan", "hera")
phase("phase to the meridian", "hera", lon=0.0, lat=1.2, cat_type="driftscan", phase_frame="altaz")
days = times[0] + np.arange(-3, 4) / 24
phase("phase an ephemeris", "hera", cat_type="ephem", ephem_times=days, lon=0.7 + 0.2 * (days - times[0]), lat=-0.5 + 0.1 * (days - times[0]))
case("unphase", "mwa", ("unproject_phase", {}))
case("unphase from uvw", "mwa", ("unproject_phase", {"use_ant_pos": False}))
case("phase to a time", "hera", ("phase_to_time", {"time": 2458098.46}))
case("recompute uvw", "mwa", ("set_uvws_from_antenna_positions", {}))
case("recompute LSTs", "heraFull", ("set_lsts_from_time_array", {}))

for convention in ["ant2<ant1", "u>0", "u<0", "v>0", "v<0"]:
    case(f"conjugate {convention}", "heraFull", ("conjugate_bls", {"convention": convention, "uvw_tol": 1.0}))
case("order baseline", "bda", ("reorder_blts", {"order": "baseline"}))
case("order ant2", "hera", ("reorder_blts", {"order": "ant2", "minor_order": "time", "autos_first": True}))
case("order integration", "bda", ("reorder_blts", {"order": "bda"}))
case("order channels", "vlba", ("reorder_freqs", {"spw_order": "-freq", "channel_order": "-freq"}))
case("order casa", "heraFull", ("reorder_pols", {"order": "CASA"}))

case("average 3 times", "hera", ("downsample_in_time", {"n_times_to_avg": 3}))
case("average 4 times, drifting", "night", ("downsample_in_time", {"n_times_to_avg": 4, "allow_drift": True}))
case("sum 3 times", "hera", ("downsample_in_time", {"n_times_to_avg": 3, "summing_correlator_mode": True, "keep_ragged": False}))
case("average phased times", "hera", ("phase_to_time", {"time": 2458098.46}), ("downsample_in_time", {"min_int_time": 30}))
case("split times", "hera", ("upsample_in_time", {"max_int_time": 4, "summing_correlator_mode": True}))
case("resample", "bda", ("resample_in_time", {"target_time": 8}))
case("average 5 channels", "night", ("frequency_average", {"n_chan_to_avg": 5}))
case("sum 3 channels", "night", ("frequency_average", {"n_chan_to_avg": 3, "summing_correlator_mode": True, "propagate_flags": True, "keep_ragged": False}))

case("compress by selecting", "hera", ("compress_by_redundancy", {}))
case("compress by averaging", "hera", ("compress_by_redundancy", {"method": "average"}))
case("inflate", "redundant", ("compress_by_redundancy", {}), ("inflate_by_redundancy", {}))

hera.eq_coeffs = 1 + np.add.outer(hera.telescope.antenna_numbers / 100, np.arange(hera.Nfreqs) / 50)
hera.eq_coeffs_convention = "divide"
case("remove equalization", "hera", ("remove_eq_coeffs", {}))

# The default, gridded search splits four of these groups, between baselines 15 cm apart.
groups, *_ = hera.get_redundancies(use_antpos=True, use_grid_alg=False)
sizes = sorted(len(group) for group in groups)
fixtures = Path(__file__).parents[2] / "main/science/visibilities/fixtures"
write_fixture(fixtures / "operations.json", cases)
write_fixture(fixtures / "redundancy.json", {"groupSizes": sizes})
