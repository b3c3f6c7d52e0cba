"""Nights binned in LST by hera_cal, with the settings of HERA memo 45. Writing is not timed."""

import sys
from pathlib import Path

import no_network  # noqa: F401
import numpy as np
from hera_cal import io, lstbin
from timing import measure

SIDEREAL_DAY = 86164.0905


def bin_nights(folder):
    files = [io.HERAData(str(path)) for path in sorted(Path(folder).glob("*.uvh5"))]
    data, flags, counts = zip(*(file.read() for file in files))
    return lstbin.lst_bin(
        list(data),
        [file.lsts for file in files],
        flags_list=list(flags),
        nsamples_list=list(counts),
        dlst=2 * np.pi * 21.475 / SIDEREAL_DAY,
        flag_thresh=1,
        sig_clip=True,
        sigma=5,
        min_N=5,
        rephase=True,
        antpos=files[0].antpos,
        freq_array=files[0].freqs,
        lat=files[0].telescope.location.lat.deg,
        verbose=False,
    )


def as_table(binned):
    """[bin][baseline][channel][polarization][mean re, mean im, std re, std im, count]"""
    _, means, _, deviations, counts = binned

    def stacked(container):
        pairs, pols = sorted(means.antpairs()), sorted(means.pols())
        return np.array([[container[(*pair, pol)] for pol in pols] for pair in pairs]).transpose(2, 0, 3, 1)

    mean, deviation = stacked(means), stacked(deviations)
    return np.stack([mean.real, mean.imag, deviation.real, deviation.imag, stacked(counts)], axis=-1)


if __name__ == "__main__":
    folder, output = sys.argv[1:]
    as_table(measure(lambda: bin_nights(folder))).astype(float).tofile(output)
