"""Elevations of fixed targets on a grid of times, by astropy with its interpolator."""

import json
import sys

import no_network  # noqa: F401
import astropy.units as u
import numpy as np
from astropy.coordinates import AltAz, EarthLocation, SkyCoord
from astropy.coordinates.erfa_astrom import ErfaAstromInterpolator, erfa_astrom
from astropy.time import Time
from timing import measure

source, output = sys.argv[1:]
with open(source) as text:
    problem = json.load(text)
latitude, longitude, height = problem["site"]
site = EarthLocation.from_geodetic(longitude, latitude, height)
grid = problem["grid"]
sky = SkyCoord([[place["raDeg"], place["decDeg"]] for place in problem["places"]], unit="deg")


def elevations(count):
    times = Time(grid["start"] + grid["step"] * np.arange(count), format="unix")
    with erfa_astrom.set(ErfaAstromInterpolator(1 * u.day)):
        return sky[:, None].transform_to(AltAz(obstime=times[None, :], location=site)).alt.rad


measure(lambda: elevations(grid["count"]), warm_up=lambda: elevations(10)).tofile(output)
