"""Apparent directions and sidereal times from astropy and pyuvdata.

    python scripts/peers/horizon.py
"""

from pathlib import Path

import astropy.units as u
import numpy as np
import no_network  # noqa: F401
from astropy.coordinates import AltAz, EarthLocation, SkyCoord
from astropy.time import Time
from digest import write_fixture
from pyuvdata.utils import get_lst_for_time

CASES = {
    "MWA": ((-26.7033194, 116.6708152, 377.827), 2460000.0, (95.963786, -42.587649)),
    "VLA in 1995": ((34.078749, -107.618283, 2124.0), 2449900.81, (299.868152, 40.733916)),
    "the day of a leap second": ((-30.72, 21.43, 1051.0), 2457754.41, (83.6331, 22.0145)),
    "a degree from the Sun": ((52.9, 6.87, 15.0), 2459021.98, (90.1, 22.4)),
}


def case(site, jd, source):
    location = EarthLocation.from_geodetic(site[1], site[0], site[2])
    time = Time(jd, format="jd")
    seen = SkyCoord(*source, unit=u.deg).transform_to(AltAz(obstime=time, location=location))
    north, east, up = seen.cartesian.xyz.value
    return {
        "siteDeg": site,
        "itrf": [axis.to_value(u.m) for axis in location.geocentric],
        "jd": jd,
        "gps": time.gps,
        "sourceDeg": source,
        "eastNorthUp": [east, north, up],
        "lst": get_lst_for_time(np.array([jd]), telescope_loc=location)[0],
    }


path = Path(__file__).parents[2] / "main/science/astrometry/fixtures/horizon.json"
write_fixture(path, {name: case(*values) for name, values in CASES.items()})
