"""Writes hera_cal's binning of three real nights, for main/tasks/lst/agreement.test.ts.

python scripts/peers/lstbin.py DATA_FOLDER
"""

import json
import sys
from pathlib import Path

from lstbin_hera_cal import as_table, bin_nights

STRIDE = 1009

binned = bin_nights(Path(sys.argv[1]) / "hera-nights")
table = as_table(binned).reshape(-1, 5)
expected = {
    "lstEnds": [binned[0][0], binned[0][-1]],
    "totalCount": table[:, 4].sum(),
    "stride": STRIDE,
    "samples": [[float(f"{value:.8g}") for value in sample] for sample in table[::STRIDE]],
}
(Path(__file__).parents[2] / "main/tasks/lst/fixtures/hera-nights.json").write_text(json.dumps(expected))
