"""Writes main/science/planning/fixtures: places and events by astropy, and the astrometric places of
the Sun, Moon and planets from JPL's DE405, as the PyPI package casadata holds it.

Usage: python scripts/peers/plan.py CASADATA_DATA_FOLDER
"""

import json
import sys
from pathlib import Path

import no_network  # noqa: F401
import astropy.units as u
import numpy as np
from astropy.coordinates import AltAz, EarthLocation, HADec, SkyCoord, get_body
from astropy.time import Time
from casacore.tables import table
from scipy.interpolate import CubicSpline

SITES = {
    "south": (-30.7124, 21.4433, 1050.0, "2024-03-01T16:00:00"),
    "north": (34.0788, -107.6183, 2115.0, "2023-09-20T03:00:00"),
    "leap": (-26.7033, 116.6708, 377.8, "2016-12-31T10:00:00"),
}
STARS = [(294.8543, -63.7127), (0.01, -30.0), (202.7845, 30.5092), (359.9, 58.8), (10.0, -89.5), (100.0, 44.305), (250.0, -40.97)]
LIMIT = 15.0
STEP = 300


def roots(seconds, values, rising=None):
    spline = CubicSpline(seconds, values)
    found = spline.roots(extrapolate=False)
    return [round(float(t), 2) for t in found if rising is None or (spline(t, 1) > 0) == rising]


cases = []
for name, (latitude, longitude, height, start) in SITES.items():
    site = EarthLocation.from_geodetic(longitude, latitude, height)
    first = np.datetime64(start, "s")
    clock = first + np.arange(-50400, 140000, STEP).astype("timedelta64[s]")
    seconds, times = clock.astype(float), Time(np.datetime_as_string(clock), scale="utc")
    shown = slice(168, 168 + 288, 41)
    frame = AltAz(obstime=times, location=site)
    targets = []
    for place in [*STARS, "sun", "moon", "jupiter"]:
        sky = get_body(place, times, site) if isinstance(place, str) else SkyCoord(*place, unit="deg")
        seen = sky.transform_to(frame)
        local = seen.transform_to(HADec(obstime=times, location=site))
        sine, hour, dec, phi = np.sin(seen.alt.rad), local.ha.rad, local.dec.rad, np.radians(latitude)
        parallactic = np.arctan2(np.sin(hour), np.tan(phi) * np.cos(dec) - np.sin(dec) * np.cos(hour))
        targets.append({
            "place": {"body": place} if isinstance(place, str) else {"raDeg": place[0], "decDeg": place[1]},
            "elevationDeg": seen.alt.deg[shown].round(7).tolist(),
            "azimuthDeg": seen.az.deg[shown].round(7).tolist(),
            "parallacticAngleDeg": np.degrees(parallactic[shown]).round(5).tolist(),
            "horizon": roots(seconds, sine),
            "limit": roots(seconds, sine - np.sin(np.radians(LIMIT))),
            "transits": roots(seconds, np.sin(hour), rising=True),
        })
    weather = dict(pressure=900 * u.hPa, temperature=10 * u.deg_C, relative_humidity=0.5, obswl=10 * u.cm)
    bent = SkyCoord(*STARS[1], unit="deg").transform_to(AltAz(obstime=times[shown], location=site, **weather))
    cases.append({
        "site": [latitude, longitude, height], "start": start + "Z", "seconds": seconds[shown].tolist(),
        "lstHours": times[shown].sidereal_time("apparent", longitude * u.deg).hour.round(8).tolist(),
        "refractedDeg": bent.alt.deg.round(7).tolist(), "targets": targets,
    })

de405 = table(f"{sys.argv[1]}/ephemerides/DE405", ack=False)
layout = de405.getcolkeyword("x", "Description").reshape(3, 13)
record_starts = de405.getcol("MJD")
COLUMNS = {"mercury": 0, "venus": 1, "pair": 2, "mars": 3, "jupiter": 4, "saturn": 5, "uranus": 6, "neptune": 7, "lunar": 9, "sun": 10}


def barycentric(body, mjd):
    """In km, from the Chebyshev series of a 32-day record."""
    if body in ("earth", "moon"):
        share = 1 / (1 + de405.getkeyword("EMRAT"))
        return barycentric("pair", mjd) + barycentric("lunar", mjd) * ((body == "moon") - share)
    first, terms, parts = layout[:, COLUMNS[body]]
    row = int(np.searchsorted(record_starts, mjd, side="right") - 1)
    part, along = divmod((mjd - record_starts[row]) / 32 * parts, 1)
    series = de405.getcell("x", row)[first - 3 + int(part) * 3 * terms :][: 3 * terms]
    return np.polynomial.chebyshev.chebval(2 * along - 1, series.reshape(3, terms).T)


site = EarthLocation.from_geodetic(21.4433, -30.7124, 1050.0)
epochs = Time(8e8 + 24_001_237 * np.arange(40), format="unix")
observers = site.get_gcrs_posvel(epochs)[0].xyz.to_value(u.km).T
bodies = {}
for body in ["sun", "moon", "mercury", "venus", "mars", "jupiter", "saturn", "uranus", "neptune"]:
    bodies[body] = []
    for mjd, observer in zip(epochs.tdb.mjd, observers):
        line = np.zeros(3)
        for _ in range(4):
            line = barycentric(body, mjd - np.linalg.norm(line) / 299792.458 / 86400) - barycentric("earth", mjd) - observer
        bodies[body].append(np.degrees([np.arctan2(line[1], line[0]), np.arcsin(line[2] / np.linalg.norm(line))]).round(6).tolist())

folder = Path(__file__).parents[2] / "main" / "science" / "planning" / "fixtures"
folder.mkdir(exist_ok=True)
(folder / "astropy.json").write_text(json.dumps(cases, separators=(",", ":")) + "\n")
(folder / "de405.json").write_text(json.dumps({"seconds": epochs.unix.round().tolist(), "bodies": bodies}, separators=(",", ":")) + "\n")
