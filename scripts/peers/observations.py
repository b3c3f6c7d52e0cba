"""Makes the expected values for choosing rows by index, and for applying gains.

    python scripts/peers/observations.py DATA_FOLDER

Run it from the project's root, with bench/peers on PYTHONPATH.
"""

import json
import shutil
import sys
import tempfile
import warnings
from pathlib import Path

import no_network  # noqa: F401
import yaml
from digest import digest_visibilities, write_fixture
from pyuvdata import UVCal, UVData
from pyuvdata.utils import uvcalibrate
from pyuvsim import simsetup

FIXTURES = Path("main/tasks/simulation/fixtures")
INDICES = [19, 0, 1, 2, 5, 11, 12, 13]
CHOICES = [
    {"select": {"blt_inds": INDICES}},
    {"select": {"blt_inds": INDICES, "no_autos": True}, "ordering": {"blt_order": ["baseline", "time"]}},
    {"select": {"blt_inds": [1, 2, 4], "bls": "[(300, 7), (3, 7), (3, 301)]"}},
    {"select": {"blt_inds": INDICES, "antenna_nums": [3, 7]}, "ordering": {"conjugation_convention": "u<0"}},
]


def rows_of(changes, folder):
    """Lays the changes over the defaults of cases.json."""
    cases = json.loads((FIXTURES / "cases.json").read_text())
    sections = {key: cases["defaults"][key] for key in ["telescope", "freq", "time"]}
    shutil.copy(FIXTURES / "layout.csv", folder)
    beams = "".join(f"\n  {index}: {cases['defaults']['beams'][0]}" for index in range(4))
    (folder / "telescope.yaml").write_text(f"{cases['site']}\nbeam_paths:{beams}\n")
    (folder / "obsparam.yaml").write_text(yaml.safe_dump({**sections, **changes}))
    uv = simsetup.initialize_uvdata_from_params(str(folder / "obsparam.yaml"))
    columns = {"antenna1": uv.ant_1_array, "antenna2": uv.ant_2_array, "timeJd": uv.time_array}
    return {name: column.tolist() for name, column in columns.items()}


def calibrated(data):
    uv = UVData.from_file(data / "uvh5/zen.2458098.45361.HH_downselected.uvh5")
    cal = UVCal.from_file(data / "cal/zen.2458098.45361.HH.omni_downselected.calfits")
    # The files name their antennas differently.
    names = dict(zip(uv.telescope.antenna_numbers, uv.telescope.antenna_names))
    cal.telescope.antenna_names = [names.get(number, f"other{number}") for number in cal.telescope.antenna_numbers]
    return digest_visibilities(uvcalibrate(uv, cal, inplace=False))


warnings.simplefilter("ignore")
with tempfile.TemporaryDirectory() as folder:
    write_fixture(FIXTURES / "rows.json", {json.dumps(changes): rows_of(changes, Path(folder)) for changes in CHOICES})
write_fixture(Path("main/science/gains/fixtures/calibrated.json"), {"HERA": calibrated(Path(sys.argv[1]))})
